import { allowClosedTerminal } from "./output.js";

/** For this long after the first signal, another one belongs to the same request to stop. */
const SAME_REQUEST_MS = 1000;

/**
 * Calls `onFirst` for the first signal that asks the process to stop, and `onSecond` for each that
 * comes more than a second later. Returns the function that stops listening.
 *
 * One Ctrl-C often arrives twice: the terminal sends it to the whole process group, and then a
 * launcher such as nodemon passes its own copy on.
 */
export function onStopSignals(onFirst: () => void, onSecond: (name: string) => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  let isSameRequest = true;
  const onSignal = (name: string): void => {
    if (name === "SIGHUP") allowClosedTerminal();
    if (!isSameRequest) onSecond(name);
    // A clock would not do. If an `onStop` blocks, the copy is read late, and after the timer has
    // fired. Node reads waiting signals before it runs `setImmediate`.
    timer ??= setTimeout(() => setImmediate(() => (isSameRequest = false)), SAME_REQUEST_MS);
    onFirst();
  };
  const removers = [
    ...["SIGTERM", "SIGINT"].map((name) => onProcess(name, () => onSignal(name))),
    ...["SIGHUP", "SIGUSR2"].map((name) => onUnusedSignal(name, () => onSignal(name))),
  ];
  return () => {
    for (const remove of removers) remove();
    clearTimeout(timer);
  };
}

/** Listens for an event of the process. Returns the function that stops listening. */
export function onProcess(event: string, listener: (value: unknown) => void): () => void {
  process.on(event, listener);
  return () => void process.off(event, listener);
}

/**
 * Listens for a signal only while nothing else does. A listener that stays and does nothing is not
 * enough: `signal-exit` counts the listeners, and ends the process only if it is alone.
 */
function onUnusedSignal(name: string, listener: () => void): () => void {
  let isWanted = true;
  const update = (): void => {
    const listeners: unknown[] = process.listeners(name as NodeJS.Signals);
    if (isWanted && !listeners.length) process.on(name, listener);
    else if (!isWanted || listeners.length > 1) process.off(name, listener);
  };
  // Later, because `newListener` fires before the listener is added, and because code that removes
  // its listener and sends the signal again expects the process to end.
  const onChange = (event: unknown): void => {
    if (event === name) process.nextTick(update);
  };
  const removers = [onProcess("newListener", onChange), onProcess("removeListener", onChange)];
  update();
  return () => {
    for (const remove of removers) remove();
    isWanted = false;
    update();
  };
}
