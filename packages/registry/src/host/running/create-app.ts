import { expectNumber } from "@muster/internal";
import { orThrow, type Failure } from "@muster/result";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import { sortFailures, toVerdict } from "../../keys/order.js";
import { describeSource } from "../../keys/source.js";
import { isRegistry } from "../../registry/plugin-entry.js";
import { isPoint } from "../defining/extension-point.js";
import { toRef } from "../defining/plugin-ref.js";
import type { Plugin } from "../defining/plugin.js";
import { MissingPluginError, type CrashError, type StopError } from "../reporting/errors.js";
import type { App, PluginStatus } from "./app.js";
import type { Scheduler } from "./scheduler.js";
import type { PluginState } from "./instance.js";

/** Makes the `App` for a start that succeeded. From then on, `fail` stops the app. */
export function createApp(scheduler: Scheduler): App {
  const { run, instances, plan } = scheduler;
  let stopping: ReturnType<App["stop"]> | undefined;
  let finish: (result: Awaited<App["done"]>) => void;
  const done: App["done"] = new ResultAsync(new Promise((resolve) => (finish = resolve)));

  async function stopAll(timeoutMs: number | undefined): Promise<Awaited<ReturnType<App["stop"]>>> {
    await scheduler.stopAll(timeoutMs);
    run.phase = "over";
    const stopped = toVerdict(run.stopFailures);
    const failures: Failure<CrashError | StopError>[] = [...run.crashes, ...run.stopFailures];
    finish(run.crashes.length ? toVerdict(failures) : stopped);
    return stopped;
  }

  const stop: App["stop"] = ({ timeoutMs } = {}) => {
    if (timeoutMs !== undefined) expectNumber("timeoutMs", timeoutMs);
    // Delayed by a tick, so that a callback which calls `stop` finds this call already made.
    return (stopping ??= new ResultAsync(Promise.resolve(timeoutMs).then(stopAll)));
  };
  run.phase = "running";
  run.halt = () => (void stop(), []);

  // Where the runtime has no such symbol, compilers fall back to this one.
  const asyncDispose =
    (Symbol as Partial<SymbolConstructor>).asyncDispose ?? Symbol.for("Symbol.asyncDispose");
  const app = {
    get: (handle: unknown) => get(scheduler, handle),
    stop,
    done,
    get plugins() {
      const on = [...instances.values()].map(({ step, state, ms }) =>
        toStatus(step.plugin, state, ms),
      );
      return [...on, ...plan.off.map((plugin) => toStatus(plugin, "off", 0))];
    },
    get warnings() {
      return sortFailures(run.failures);
    },
    [asyncDispose]: async () => {
      void stop();
      orThrow(await done);
    },
  };
  // A handle's `Value` is what its plugin's `start` gave; the brand exists only as a type.
  return app as unknown as App;
}

function get(scheduler: Scheduler, handle: unknown): Result<unknown, MissingPluginError> {
  if (isPoint(handle) || isRegistry(handle)) return ok(scheduler.resolve(handle));
  const { name } = toRef("the plugin", handle);
  const { state, value } = scheduler.instances.get(name) ?? {};
  if (state === "started" || state === "stopping") return ok(value);
  let help =
    scheduler.plan.whyOff.get(name) ?? "It was not registered with this host when it started.";
  if (state) help = "It is optional and did not start: see app.warnings.";
  if (state === "stopped") help = "It has been stopped.";
  return err(new MissingPluginError({ plugin: name }, { help }));
}

function toStatus({ key, source }: Plugin, state: PluginState, ms: number): PluginStatus {
  return { name: key, state, ms, source: describeSource(source) };
}
