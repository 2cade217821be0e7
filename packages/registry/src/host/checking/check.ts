import { notify } from "@muster/internal";
import { UnexpectedError, type Failure, type MultiError } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import { contenders } from "../../keys/clash.js";
import { sortFailures } from "../../keys/order.js";
import type { Draft } from "../../config/draft.js";
import { warnOfDroppedKeys } from "../../config/dropped-keys.js";
import type { Attempt } from "../../config/examine.js";
import { dropRefusedNulls, warnOfNulls } from "../../config/nulls.js";
import { isRegistry, type AnyRegistry } from "../../registry/plugin-entry.js";
import { valuesFor, type Named, type Plugin } from "../defining/plugin.js";
import { plan, type Claims, type Plan } from "../planning/plan.js";
import type { Step } from "../planning/graph.js";
import type { CheckError } from "../reporting/errors.js";
import { hiddenCopy } from "../reporting/hide.js";
import { toReport } from "../reporting/report.js";
import { attemptOn } from "./attempt.js";
import { gather, type CheckSettings } from "./gather.js";

/** Gathers the plugins and the config, plans, checks options and prepares. Starts nothing. */
export async function check(
  host: string,
  registered: Claims,
  settings: CheckSettings,
): Promise<Result<Plan, MultiError<CheckError>>> {
  const { signal, only, strict, onWarning } = settings;
  const gathered = await gather(registered, settings);
  const { claims, config, failures: imports } = gathered;
  // After an abort some imports are unfinished, and their plugins would be reported as missing.
  if (signal?.aborted) return err(toReport(imports, signal));

  await dropRefusedNulls(config, async (name) => {
    const [plugin] = contenders(claims.get(name) ?? []);
    const verdict = plugin && (await attemptOn(plugin, undefined, settings)(null, "schema"));
    return verdict?.stage === "schema" && verdict.failures.length > 0;
  });
  const planned = plan(host, gathered, only);
  const mistakes = planned.failures.map((failure) => config.traceName?.(failure) ?? failure);
  const toCheck = config.isIncomplete ? [] : planned.steps.filter((step) => hasWork(step, config));
  const checking = toCheck.map((step) =>
    checkStep(step, config, attemptOn(step.plugin, forksFor(step.plugin, planned), settings)),
  );
  const options = await Promise.all(checking);
  const warnings = sortFailures(config.warnings ?? []);
  if (onWarning && !strict) for (const warning of warnings) notify(onWarning, warning);
  const lists = [imports, config.failures, ...options, strict ? warnings : [], mistakes];
  // Sound because the config adds only ValidationErrors, and keeps the kind of each other error.
  const failures = lists.flat() as Failure<CheckError>[];
  return failures.length || settings.signal?.aborted
    ? err(toReport(failures, signal))
    : ok(planned);
}

/** The `needs` of `prepare`. There are none if a wrong fork would make it report a failure again. */
function forksFor({ needs }: Plugin, { knowsEntries, forkOf }: Plan): object | undefined {
  const registries = needs.filter(([, need]) => isRegistry(need)) as Named<AnyRegistry>;
  return knowsEntries || !registries.length ? valuesFor(registries, forkOf) : undefined;
}

function hasWork({ plugin }: Step, { writes }: Draft): boolean {
  const hasOptions = writes.get(plugin.key)?.some(({ value }) => value !== undefined);
  return !!(plugin.schema ?? plugin.prepare ?? hasOptions);
}

async function checkStep(step: Step, config: Draft, attempt: Attempt): Promise<Failure[]> {
  const { key } = step.plugin;
  try {
    const verdict = await (config.examine?.(key, attempt) ?? attempt(step.options, "prepare"));
    if (config.warnings) {
      warnOfNulls(config, key);
      warnOfDroppedKeys(config, step.plugin, verdict);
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
