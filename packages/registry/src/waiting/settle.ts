import { isResult, isThrownErr } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";

/** How a user's callback ended. The error is what it threw or returned as Err, not wrapped. */
export type Outcome = Result<unknown, unknown>;

/** Wraps a plain value in Ok, and converts a Result from any copy of neverthrow to our copy. */
export function toOutcome(value: unknown): Outcome {
  if (!isResult(value)) return ok(value);
  return value.isOk() ? ok(value.value) : err(value.error);
}

/** The error that a throw stands for: the Err inside it if `throwOnErr` made it, or else itself. */
export function errorOfThrow(thrown: unknown): unknown {
  return isThrownErr(thrown) ? thrown.cause : thrown;
}

/** Runs `work` now and waits for it. Never rejects. */
export async function settle(work: () => unknown): Promise<Outcome> {
  try {
    return toOutcome(await work());
  } catch (thrown) {
    return err(errorOfThrow(thrown));
  }
}
