import type { MultiError } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import type { Plan } from "../planning/plan.js";
import type { HostError } from "../reporting/errors.js";
import { toReport } from "../reporting/report.js";
import type { App } from "./app.js";
import { createApp } from "./create-app.js";
import { Scheduler } from "./scheduler.js";
import { progressOf, type Watch } from "./progress.js";
import type { RunSettings } from "./run.js";

/** Starts a checked plan, and stops everything again if that fails. */
export async function start(
  plan: Plan,
  settings: RunSettings,
  watch: Watch | undefined,
): Promise<Result<App, MultiError<HostError>>> {
  const scheduler = new Scheduler(plan, settings);
  const { run } = scheduler;
  scheduler.onEnding = watch?.(() => progressOf(run, scheduler.instances));
  await scheduler.startAll();
  if (!scheduler.hasStarted()) scheduler.onEnding?.();
  // The list grows while it is read, if a plugin that timed out calls `onStop` meanwhile.
  for (const release of run.releases) await release;
  if (scheduler.hasStarted()) return ok(createApp(scheduler));

  await scheduler.stopAll();
  for (const release of run.releases) await release;
  run.phase = "over";
  return err(toReport([...run.failures, ...run.stopFailures], run.signal));
}
