import type { Failure } from "@muster/result";
import type { CrashError, StartError, StopError } from "../reporting/errors.js";
import type { HostEvent } from "../reporting/events.js";

/** What the plugins of one start share. */
export interface Run {
  readonly timeoutMs: number;
  readonly signal: AbortSignal | undefined;
  readonly emit: ((event: HostEvent) => void) | undefined;
  /** `starting` lasts through a rollback, and `running` until the last plugin has stopped. */
  phase: "starting" | "running" | "over";
  /** Failures to start, and failures to release what a failed plugin took. */
  readonly failures: Failure<StartError | StopError>[];
  /** The plugins that must not start, because one that they require has failed. */
  readonly skipped: Set<string>;
  /** What plugins gave to `fail` while the app ran. */
  readonly crashes: Failure<CrashError>[];
  /** Failures of plugins that had started, to stop. */
  readonly stopFailures: Failure<StopError>[];
  /** The cleanups of failed plugins. The start must wait for them. */
  readonly releases: Promise<void>[];
  /** Ends the start or the app, because a started plugin broke. Returns the plugins that are skipped. */
  halt: () => string[];
}

/** The options of `host.start` that apply after the check. */
export type RunSettings = Pick<Run, "timeoutMs" | "signal" | "emit">;
