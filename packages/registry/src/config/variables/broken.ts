import type { Failure } from "@muster/result";
import { unknownKeysOf } from "../issues.js";
import { isWithin } from "../paths.js";
import { toMistake } from "../warnings.js";
import type { Wording, Write } from "../write.js";

/** Stands for a value that is not available: a placeholder that is unset, or a secret's file. */
export interface BrokenWrite extends Write {
  /** Reported only if the value is in use. `undefined` if the mistake is reported already. */
  readonly mistake: Wording | undefined;
}

export function brokenWrite(write: Write, mistake?: Wording): BrokenWrite {
  const { source, path, locate, placeholders = [] } = write;
  return { source, path, locate, placeholders, value: "", mistake };
}

export function isBroken(write: Write): write is BrokenWrite {
  return "mistake" in write;
}

/** The writes without a broken value for the whole plugin that a later `true` has replaced. */
export function withoutReplaced(writes: readonly Write[]): Write[] {
  const lastOn = writes.findLastIndex(({ turnsOn }) => turnsOn);
  return writes.filter((write, index) => !isBroken(write) || write.path.length || index > lastOn);
}

/** One failure for each broken write, in place of those that only follow from its missing value. */
export function reportBroken(
  failures: readonly Failure<Error>[],
  broken: readonly BrokenWrite[],
): Failure<Error>[] {
  // A union or a check of a whole object may fail because the value is missing. An unknown key does not.
  const follows = (failure: Failure<Error>, { path }: Write): boolean =>
    isWithin(failure.path, path) ||
    (isWithin(path, failure.path) && !unknownKeysOf(failure).length);
  return [
    ...broken.flatMap(({ path, mistake }) => (mistake ? { path, error: toMistake(mistake) } : [])),
    ...failures.filter((failure) => !broken.some((write) => follows(failure, write))),
  ];
}
