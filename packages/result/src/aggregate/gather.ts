import { expectFunction, isResult } from "@muster/internal";
import type { Ok } from "neverthrow";
import type { Failure } from "./failure.js";
import { notAMember, recordKeys } from "./input.js";
import type { Mapper } from "./input.js";
import { add, thrown } from "./tally.js";
import type { Tally } from "./tally.js";

/** Goes through the whole input, now. The core of `collect` and `partition`. */
export function gather(input: unknown, fn: Mapper | undefined): Tally {
  const keys = recordKeys(input, false);
  if (fn !== undefined) expectFunction("fn", fn);
  const tally: Tally = { values: keys ? {} : [], failures: [] };
  if (keys) gatherRecord(tally, input as Record<string, unknown>, keys, fn);
  else gatherIterable(tally, input as Iterable<unknown>, fn);
  return tally;
}

/**
 * `collect` of an array of Results, the commonest call. Finding the failures first lets it size
 * the values once, or not make them at all, in half the time of the general path.
 */
export function gatherResults(input: unknown[]): Tally {
  const failures: Failure[] = [];
  for (let index = 0; index < input.length; index++) {
    const member = input[index];
    if (!isResult(member)) throw notAMember(index, member);
    if (!member.isOk()) failures.push({ path: [index], error: member.error });
  }
  const values = new Array<unknown>(failures.length > 0 ? 0 : input.length);
  // Each member has just been seen to be an Ok.
  for (let index = 0; index < values.length; index++)
    values[index] = (input[index] as Ok<unknown, never>).value;
  return { values, failures };
}

function gatherRecord(
  tally: Tally,
  input: Record<string, unknown>,
  keys: string[],
  fn: Mapper | undefined,
): void {
  for (const key of keys) {
    let outcome: unknown;
    try {
      outcome = fn ? fn(input[key], key) : input[key];
    } catch (cause) {
      outcome = thrown(cause);
    }
    if (!fn && !isResult(outcome)) throw notAMember(key, outcome);
    add(tally, key, outcome);
  }
}

function gatherIterable(tally: Tally, input: Iterable<unknown>, fn: Mapper | undefined): void {
  let index = 0;
  let refusal: TypeError | undefined;
  try {
    for (const item of input) {
      if (!fn && !isResult(item)) {
        refusal = notAMember(index, item);
        break;
      }
      add(tally, index, fn ? call(fn, item, index) : item);
      index++;
    }
  } catch (cause) {
    add(tally, index, thrown(cause));
  }
  if (refusal) throw refusal;
}

function call(fn: Mapper, item: unknown, index: number): unknown {
  try {
    return fn(item, index);
  } catch (cause) {
    return thrown(cause);
  }
}
