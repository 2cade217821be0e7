/** `setTimeout` fires at once when given more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Calls `onTime` after `ms`, however large; never for `Infinity`. Returns the way to cancel. */
export function startTimer(ms: number, onTime: () => void): () => void {
  let handle: ReturnType<typeof setTimeout> | undefined;
  const wait = (left: number): void => {
    handle =
      left > LONGEST_TIMEOUT
        ? setTimeout(() => wait(left - LONGEST_TIMEOUT), LONGEST_TIMEOUT)
        : setTimeout(onTime, left);
  };
  if (ms !== Infinity) wait(ms);
  return () => clearTimeout(handle);
}
