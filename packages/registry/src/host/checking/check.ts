import { notify } from "@muster/internal";
import {
  UnexpectedError,
  type Failure,
  type MultiError,
  type ValidationError,
} from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import { contenders, DuplicateKeyError } from "../../keys/clash.js";
import { sortFailures } from "../../keys/order.js";
import type { Draft } from "../../config/draft.js";
import { warnOfDroppedKeys } from "../../config/dropped-keys.js";
import type { Attempt } from "../../config/examine.js";
import { dropRefusedNulls, warnOfNulls } from "../../config/nulls.js";
import { registriesFor } from "../planning/forks.js";
import { plan, type Claims, type Plan, type Step } from "../planning/plan.js";
import type { CheckError } from "../reporting/errors.js";
import { hiddenCopy } from "../reporting/hide.js";
import { toReport } from "../reporting/report.js";
import { attemptOn } from "./attempt.js";
import { gather, type Sources } from "./gather.js";

/** The arguments of `host.check`, with the defaults filled in. */
export interface CheckSettings extends Sources {
  readonly strict: boolean;
  readonly onWarning: ((warning: Failure<ValidationError>) => unknown) | undefined;
}

/** A plan that passed the check, and the config that it was made from. */
export interface Checked extends Plan {
  readonly config: Draft;
}

/** Gathers the plugins and the config, plans, checks options and prepares. Starts nothing. */
export async function check(
  host: string,
  registered: Claims,
  settings: CheckSettings,
): Promise<Result<Checked, MultiError<CheckError>>> {
  const { signal, selection, strict, onWarning } = settings;
  const gathered = await gather(registered, settings, strict || !!onWarning);
  const { claims, config, failures: imports, broken } = gathered;
  // After an abort some imports are unfinished, and their plugins would be reported as missing.
  if (signal?.aborted) return err(toReport(imports, signal));

  await dropRefusedNulls(config, async (name) => {
    const [plugin] = contenders(claims.get(name) ?? []);
    const verdict = plugin && (await attemptOn(plugin, undefined, settings)(null, "schema"));
    return verdict?.stage === "schema" && verdict.failures.length > 0;
  });
  const { isIncomplete, order } = config;
  const planned = plan(host, claims, config.settings, {
    selection,
    checksNeeds: !isIncomplete,
    broken,
    available: [...settings.available.keys()],
    order,
  });
  // After a failed import or a clash, a `prepare` that reads a registry would report that again.
  const areEntriesKnown =
    !imports.length && !planned.failures.some(({ error }) => DuplicateKeyError.is(error));
  const options = await Promise.all(
    planned.steps
      .filter(
        (step) =>
          !isIncomplete && !selection.standIns.has(step.plugin.key) && hasWork(step, config),
      )
      .map((step) => {
        const { plugin } = step;
        const canPrepare = areEntriesKnown || !plugin.registries.length;
        const needs = canPrepare ? registriesFor(plugin, planned.forks) : undefined;
        return checkStep(step, config, attemptOn(plugin, needs, settings));
      }),
  );
  const warnings = sortFailures(config.warnings ?? []);
  if (onWarning && !strict) for (const warning of warnings) notify(onWarning, warning);
  // Sound because the config adds only ValidationErrors, and keeps the kind of each other error.
  const failures = [
    imports,
    config.failures,
    options,
    strict ? warnings : [],
    planned.failures.map((failure) => config.traceName?.(failure) ?? failure),
  ].flat(2) as Failure<CheckError>[];
  return failures.length || settings.signal?.aborted
    ? err(toReport(failures, signal))
    : ok({ ...planned, config });
}

function hasWork({ plugin }: Step, { writes }: Draft): boolean {
  const hasOptions = writes.get(plugin.key)?.some(({ value }) => value !== undefined);
  return !!(plugin.schema ?? plugin.prepare ?? hasOptions);
}

async function checkStep(
  step: Step,
  config: Draft,
  attempt: Attempt<CheckError>,
): Promise<Failure[]> {
  const { key, schema } = step.plugin;
  const keepInput: Attempt = async (input, last) => ({ ...(await attempt(input, last)), input });
  try {
    const verdict = await (config.examine?.(key, keepInput) ?? keepInput(step.options, "prepare"));
    if (config.warnings) {
      warnOfNulls(config, key);
      warnOfDroppedKeys(config, key, schema, verdict.input);
    }
    step.options = verdict.options;
    step.prepared = verdict.prepared;
    return verdict.failures.map(({ path, error, ...rest }) => ({
      ...rest,
      path: [key, ...path],
      // An error from `prepare` belongs to the user, so the report marks a copy of it.
      error: verdict.stage === "prepare" ? hiddenCopy(error) : error,
    }));
  } catch (cause) {
    // A getter in the user's options threw.
    return [{ path: [key], error: new UnexpectedError({ cause }) }];
  }
}
