import { onAbort } from "@muster/internal";
import { AbortError } from "@muster/result";
import cluster from "node:cluster";
import { allowClosedTerminal } from "./output.js";
import type { Shutdown } from "./shutdown.js";

type Listener = (value: unknown) => unknown;

/** For this long after the first signal, another one belongs to the same request to stop. */
const SAME_REQUEST_MS = 1000;

let isWatched = false;

/**
 * Keeps the process alive, and begins the shutdown at a signal, an uncaught error, a cluster's
 * disconnect or the caller's `signal`. Returns the function that undoes this.
 */
export function watchProcess(shutdown: Shutdown, signal: AbortSignal | undefined): () => void {
  if (isWatched) {
    throw new TypeError(
      "Expected one runHost in a process: the first to end would exit under the other. " +
        "Start further hosts from a plugin.",
    );
  }
  isWatched = true;
  const added: [event: string, listener: Listener][] = [];
  const listen = (event: string, listener: Listener): void => {
    added.push([event, listener]);
    process.on(event, listener);
  };

  listen("uncaughtException", (cause) => shutdown.crash(cause, "Nothing caught this exception."));
  listen("unhandledRejection", (cause) => shutdown.crash(cause, "Nothing handled this rejection."));

  const onSignal = signalListener(shutdown);
  for (const name of ["SIGTERM", "SIGINT"]) listen(name, () => onSignal(name));
  for (const name of ["SIGHUP", "SIGUSR2"]) {
    // These are ours only while nothing else listens. A listener that stays and does nothing is not
    // enough: `signal-exit` counts the listeners, and ends the process only if it is alone.
    const listener = (): void => onSignal(name);
    const update = (): void => {
      if (process.listenerCount(name) > 1) process.off(name, listener);
      else if (isWatched && !process.listenerCount(name)) listen(name, listener);
    };
    // Later, because `newListener` fires before the listener is added, and because code that removes
    // its listener and sends the signal again expects the process to end.
    const updateLater: Listener = (event) => event === name && process.nextTick(update);
    listen("newListener", updateLater);
    listen("removeListener", updateLater);
    update();
  }

  // This timer keeps Node running, which a signal listener does not. In a cluster's worker it also
  // notices `worker.disconnect()`. The `disconnect` event is too late for that: it fires only after
  // the last connection has closed.
  const checkWorker = (): unknown => cluster.worker?.exitedAfterDisconnect && shutdown.begin();
  const keepAlive = setInterval(checkWorker, cluster.isWorker ? 50 : 2 ** 30);

  const onAborted = (): void => {
    const reason = signal?.reason as Partial<Error> | null | undefined;
    if (reason?.name !== "TimeoutError") shutdown.begin();
    else shutdown.crash(reason, "The signal given to runHost fired.");
  };
  if (signal?.aborted) onAborted();
  else onAbort(signal, onAborted);

  return () => {
    isWatched = false;
    for (const [event, listener] of added) process.off(event, listener);
    clearInterval(keepAlive);
    shutdown.cancelDeadline?.();
  };
}

/**
 * The first signal begins the shutdown, and one that comes more than a second later gives it up.
 *
 * One Ctrl-C often arrives twice: the terminal sends it to the whole process group, and then a
 * launcher such as nodemon passes its own copy on.
 */
function signalListener(shutdown: Shutdown): (name: string) => void {
  let isSameRequest = true;
  // A clock would not do. If an `onStop` blocks, the copy is read late, and after the timer has
  // fired. Node reads waiting signals before it runs `setImmediate`.
  const endRequest = (): unknown => setImmediate(() => (isSameRequest = false));
  return (name) => {
    if (name === "SIGHUP") allowClosedTerminal();
    if (isSameRequest) shutdown.begin();
    else shutdown.giveUp(() => new AbortError({ cause: `A second signal: ${name}` }));
    setTimeout(endRequest, SAME_REQUEST_MS).unref();
  };
}
