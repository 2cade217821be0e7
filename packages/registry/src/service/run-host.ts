import {
  expectFunction,
  expectKnownKeys,
  expectNumber,
  expectSignal,
  hasBrand,
  misuse,
} from "@muster/internal";
import type { MultiError } from "@muster/result";
import { IS_CURRENT } from "../compat/older-host.js";
import { HOW_IT_STARTS, WHAT_STARTS } from "../describe/open-host.js";
import type { Host, StartOptions } from "../host/host.js";
import type { App } from "../host/running/app.js";
import { within } from "../waiting/within.js";
import { flushOutput, printError, printWarning } from "./output.js";
import { Reporter, unexpected, type RunError } from "./reporter.js";
import { Service } from "./service.js";
import { Shutdown } from "./shutdown.js";
import { watchProcess } from "./watch-process.js";

/** The options of {@link runHost}: those of `host.start`, and these. */
export interface RunHostOptions extends StartOptions {
  /**
   * Asks for a stop, as SIGTERM does, during the start or after it. A signal from
   * `AbortSignal.timeout` counts as a failure.
   */
  signal?: AbortSignal | undefined;
  /**
   * Called when every plugin has started. If it throws, rejects or returns an Err, the app stops. The
   * exit waits for it after `app.stop()`, but not after a signal or a failure.
   */
  onStarted?: ((app: App) => unknown) | undefined;
  /**
   * Receives each report instead of standard error: the failures of optional plugins as they happen,
   * and all others after the stop. Each failure is in one report. The exit waits for its promise. If
   * it fails, or has not finished at `shutdownMs`, its report is printed.
   */
  onError?: ((error: MultiError<RunError>) => unknown) | undefined;
  /**
   * The deadline for the stop or rollback, `onError` and flushing the output together, from 0 to
   * `Infinity`. Default 25,000. Keep it below the time after which your platform kills the process.
   */
  shutdownMs?: number | undefined;
}

/** How long to wait for the last output to be read, after the deadline has passed. */
const LAST_FLUSH_MS = 500;

/**
 * A service's whole `main`: starts the host, keeps the process alive, stops in order, reports each
 * failure once and exits. It never returns, and a process can have only one. In tests use
 * `host.start`, which neither prints nor exits.
 *
 * | What happens | Then | Exit code |
 * | --- | --- | --- |
 * | SIGTERM, SIGINT, `app.stop()`, or a cluster's `worker.disconnect()` | A stop in order, or a rollback during the start | 0, or 1 if something fails on the way |
 * | SIGHUP or SIGUSR2, while nothing else listens for that signal | The same | The same |
 * | An optional plugin does not start | A report, and the app keeps running | Unchanged |
 * | The start fails, or a plugin calls `fail` | A rollback or a stop in order | 1 |
 * | An uncaught exception or rejection, or `onStarted` fails | The same, and an `UnexpectedError` with an empty path | 1 |
 * | `shutdownMs` passes, or another signal comes more than a second after the first | A `StopError` for each plugin that is still stopping, a `StartError` for each that is still starting, and at most half a second to flush the output | 1 |
 *
 * Warnings about the config go to `onWarning`, or else to standard error, and never to `onError`.
 * If you set `process.exitCode` to something other than 0, in `onError` for example, that code is used.
 *
 * @example
 * ```ts
 * await runHost(host, { config, strict: true, onStarted: () => console.log("ready") });
 * ```
 */
export function runHost(host: Host, options: RunHostOptions = {}): Promise<never> {
  expectArguments(host, options);
  const { onStarted, onError, shutdownMs = 25_000, signal, ...startOptions } = options;
  // A `global` host from an older copy refuses this option.
  if (hasBrand(host, IS_CURRENT)) startOptions.onWarning ??= printWarning;
  const reporter = new Reporter(onError);
  const shutdown = new Shutdown(shutdownMs, reporter);
  const service = new Service(shutdown);
  const stopWatching = watchProcess(shutdown, signal);
  let running: Promise<void>;
  try {
    running = service.run(host, startOptions, onStarted);
  } catch (misused) {
    stopWatching();
    throw misused;
  }

  async function endInOrder(): Promise<undefined> {
    await running;
    // The second round reports what failed while `onError` ran. There is no third round, because
    // `onError` itself may cause a new failure each time.
    for (let round = 0; round < 2; round++) {
      await nextTurn();
      reporter.send(service.failures);
      await reporter.delivered();
      await flushOutput();
    }
    reporter.printRest(service.failures);
    await flushOutput();
  }

  async function giveUp(cause: Error): Promise<void> {
    const unfinished = service.unfinished(cause);
    reporter.send([...service.failures, ...unfinished]);
    await nextTurn();
    reporter.printRest(service.failures);
    const help =
      "runHost stopped waiting for the stop, onStarted, onError or its output to be read.";
    if (!unfinished.length) printError(unexpected(cause, help));
    await within(flushOutput(), LAST_FLUSH_MS);
  }

  return Promise.race([endInOrder(), shutdown.overdue]).then(async (overdue) => {
    if (overdue) await giveUp(overdue);
    stopWatching();
    process.exit(Number(process.exitCode) || (overdue || shutdown.isFailure ? 1 : 0));
  });
}

/** Lets promises settle, and lets Node emit `unhandledRejection`. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

function expectArguments(host: unknown, options: RunHostOptions): void {
  if (typeof (host as Partial<Host> | null | undefined)?.start !== "function") {
    throw misuse("host", "what defineHost returns", host);
  }
  const own = ["onStarted", "onError", "shutdownMs"];
  expectKnownKeys("runHost", options, [...WHAT_STARTS, ...HOW_IT_STARTS, ...own]);
  for (const name of ["onEvent", "onStarted", "onError"] as const) {
    if (options[name] !== undefined) expectFunction(name, options[name]);
  }
  if (options.shutdownMs !== undefined) expectNumber("shutdownMs", options.shutdownMs);
  expectSignal(options.signal);
}
