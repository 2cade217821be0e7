import { onAbort } from "@muster/internal";
import { allowClosedTerminal } from "./output.js";

type Listener = (value: unknown) => unknown;

/** For this long after the first signal, another one belongs to the same request to stop. */
const SAME_REQUEST_MS = 1000;

/**
 * Calls `onFirst` for the first signal that asks the process to stop, and `onSecond` for each that
 * comes more than a second later. It listens until `until` fires.
 *
 * One Ctrl-C often arrives twice: the terminal sends it to the whole process group, and then a
 * launcher such as nodemon passes its own copy on.
 */
export function onStopSignals(onFirst: Listener, onSecond: Listener, until: AbortSignal): void {
  let timer: NodeJS.Timeout | undefined;
  let isSameRequest = true;
  const listenerFor = (name: string) => (): void => {
    if (name === "SIGHUP") allowClosedTerminal();
    (isSameRequest ? onFirst : onSecond)(name);
    // A clock would not do. If an `onStop` blocks, the copy is read late, and after the timer has
    // fired. Node reads waiting signals before it runs `setImmediate`.
    timer ??= setTimeout(
      () => setImmediate(() => (isSameRequest = false)),
      SAME_REQUEST_MS,
    ).unref();
  };
  for (const name of ["SIGTERM", "SIGINT"]) onProcess(name, listenerFor(name), until);
  for (const name of ["SIGHUP", "SIGUSR2"] as const) onUnusedSignal(name, listenerFor(name), until);
}

/** Listens for an event of the process until `until` fires. */
export function onProcess(event: string, listener: Listener, until: AbortSignal): void {
  process.on(event, listener);
  onAbort(until, () => process.off(event, listener));
}

/**
 * Listens for a signal only while nothing else does. A listener that stays and does nothing is not
 * enough: `signal-exit` counts the listeners, and ends the process only if it is alone.
 */
function onUnusedSignal(name: NodeJS.Signals, listener: Listener, until: AbortSignal): void {
  const update = (): void => {
    if (until.aborted || process.listenerCount(name) > 1) process.off(name, listener);
    else if (!process.listenerCount(name)) process.on(name, listener);
  };
  // Later, because `newListener` fires before the listener is added, and because code that removes
  // its listener and sends the signal again expects the process to end.
  for (const change of ["newListener", "removeListener"]) {
    onProcess(change, (event) => event === name && process.nextTick(update), until);
  }
  onAbort(until, update);
  update();
}
