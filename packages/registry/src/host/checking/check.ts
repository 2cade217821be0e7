import { notify } from "@muster/internal";
import {
  UnexpectedError,
  type Failure,
  type MultiError,
  type ValidationError,
} from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import { sortFailures } from "../../keys/order.js";
import type { Module } from "../../modules/modules.js";
import type { PluginImporter } from "../../modules/plugin-importer.js";
import { openConfig } from "../../config/config.js";
import type { Draft } from "../../config/draft.js";
import type { Waiting } from "../../config/layer.js";
import { plan, type Claims, type Plan, type Step } from "../planning/plan.js";
import type { Selection } from "../planning/selection.js";
import type { CheckError } from "../reporting/errors.js";
import { hiddenCopy } from "../reporting/hide.js";
import { toReport } from "../reporting/report.js";
import { attemptOn } from "./attempt.js";

/** The arguments of `host.check`, with the defaults filled in. */
export interface CheckSettings extends Waiting {
  readonly modules: readonly Module[];
  readonly importPlugins: PluginImporter;
  readonly config: unknown;
  readonly selection: Selection;
  readonly strict: boolean;
  readonly onWarning: ((warning: Failure<ValidationError>) => unknown) | undefined;
}

/** Imports the modules, reads the config, plans, checks options and prepares. Starts nothing. */
export async function check(
  host: string,
  claims: Claims,
  settings: CheckSettings,
): Promise<Result<Plan, MultiError<CheckError>>> {
  const { modules, importPlugins, timeoutMs, signal, selection, strict, onWarning } = settings;
  const { standIns } = selection;
  const finishConfig = openConfig(settings.config, settings, strict || !!onWarning);
  const imports = signal?.aborted ? [] : await importPlugins(modules, timeoutMs, signal);
  const config = await finishConfig({ claims, standIns });
  // With imports cut short, plugins would be called missing that are not.
  if (signal?.aborted) return err(toReport(imports, signal));

  for (const name of standIns.keys()) config.leaveOut(name);
  const { isIncomplete } = config;
  const planned = plan(host, claims, config.settings, { selection, checksNeeds: !isIncomplete });
  const options = await Promise.all(
    planned.steps
      .filter((step) => !isIncomplete && !standIns.has(step.plugin.key) && hasWork(step, config))
      .map((step) => checkStep(step, config, settings)),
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
    : ok(planned);
}

function hasWork({ plugin }: Step, { writes }: Draft): boolean {
  const hasOptions = writes.get(plugin.key)?.some(({ value }) => value !== undefined);
  return !!(plugin.schema ?? plugin.prepare ?? hasOptions);
}

async function checkStep(step: Step, config: Draft, waiting: Waiting): Promise<Failure[]> {
  const { key } = step.plugin;
  const attempt = attemptOn(step.plugin, waiting);
  try {
    const verdict = await (config.examine?.(key, attempt) ?? attempt(step.options, "prepare"));
    step.options = verdict.options;
    step.prepared = verdict.prepared;
    return verdict.failures.map(({ path, error, ...rest }) => ({
      ...rest,
      path: [key, ...path],
      // An error from `prepare` may be an object of the user's, which the report must not mark.
      error: verdict.stage === "prepare" ? hiddenCopy(error) : error,
    }));
  } catch (cause) {
    // A getter deep in the user's options.
    return [{ path: [key], error: new UnexpectedError({ cause }) }];
  }
}
