import { onAbort, startTimer } from "@muster/internal";
import { AbortError, TimeoutError } from "@muster/result";

export const DEFAULT_TIMEOUT_MS = 10_000;

/**
 * Waits for `work`, which must not reject, until the deadline passes or the signal fires. In those
 * two cases it resolves with an error, and the work itself continues. No timer or listener is left.
 */
export function within<T>(
  work: Promise<T>,
  ms: number,
  signal?: AbortSignal,
): Promise<T | TimeoutError | AbortError> {
  return new Promise((resolve) => {
    const finish = (ending: T | TimeoutError | AbortError): void => {
      cancelTimer();
      stopListening();
      resolve(ending);
    };
    const abort = (): void => finish(new AbortError({ cause: signal?.reason }));
    const cancelTimer = startTimer(ms, () => finish(new TimeoutError({ ms })));
    const stopListening = onAbort(signal, abort);
    if (signal?.aborted) abort();
    void work.then(finish);
  });
}
