import type { Failure } from "@muster/result";
import { sortFailures } from "../../keys/order.js";
import type { CrashError, StartError, StopError } from "../reporting/errors.js";
import type { Instance } from "./instance.js";
import type { Run } from "./run.js";

/**
 * An option of `host.start` for `runHost`, which may be of another copy. Once the check has passed,
 * it is called with a function that gives the {@link Progress}. It may return a listener, which is
 * called, maybe more than once, when a rollback or a stop begins.
 */
export const WATCH: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.watch");

export type Watch = (progress: () => Progress) => (() => void) | undefined;

/** What a start or a stop is waiting for, and what its report would hold if it ended here. */
export interface Progress {
  readonly starting: string[];
  /** The plugins with a running `onStop` callback: in a stop, in a rollback, or after failing to start. */
  readonly stopping: string[];
  /** The optional plugins of this start. Absent if there are none, or if the host is of an older copy. */
  readonly optional?: string[];
  /** The same error objects that the report, `warnings` and `done` give. */
  readonly failures: Failure<StartError | CrashError | StopError>[];
}

export function progressOf(run: Run, instances: ReadonlyMap<string, Instance>): Progress {
  const namesOf = (test: (instance: Instance) => boolean): string[] =>
    [...instances].flatMap(([name, instance]) => (test(instance) ? name : [])).sort();
  const failures: Progress["failures"] = [...run.failures, ...run.crashes, ...run.stopFailures];
  const optional = namesOf(({ step }) => step.plugin.optional);
  return {
    starting: namesOf(({ state }) => state === "starting"),
    stopping: namesOf(({ cleanup }) => cleanup.runningCount > 0),
    ...(optional.length > 0 && { optional }),
    failures: sortFailures(failures),
  };
}
