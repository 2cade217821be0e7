import { isPlainObject, isResult } from "@muster/internal";
import { err, type Ok } from "neverthrow";
import type { Failure } from "../inspect/failure.js";
import { notAMember, recordKeys } from "./input.js";
import { errorOfThrow, UnexpectedError } from "../errors/built-in.js";
import { applyPathOf, readArguments } from "./path-of.js";
import { addOutcome, type Tally } from "./tally.js";

/** The placeholder for a record's member whose getter threw. */
const UNREAD = {};

/** Goes through the whole input synchronously. The core of `collect` and `partition`. */
export function gather(input: unknown, second: unknown, third: unknown): Tally {
  const keys = recordKeys(input, false);
  const { fn, pathOf } = readArguments(second, third, isPlainObject(second));
  const tally: Tally = { values: keys ? {} : [], failures: [] };
  const record = input as Record<string | number, unknown>;
  let index = 0;
  let badMember: TypeError | undefined;
  try {
    for (const item of keys ?? (input as Iterable<unknown>)) {
      const key = keys?.[index] ?? index;
      let member: unknown = UNREAD;
      let outcome: unknown;
      try {
        outcome = member = keys ? record[key] : item;
        if (fn) outcome = fn(outcome, key);
        else if (!isResult(outcome)) badMember = notAMember(key, outcome);
      } catch (cause) {
        outcome = err(errorOfThrow(cause));
      }
      if (badMember) break;
      const isOk = addOutcome(tally, key, outcome);
      if (!isOk && pathOf && member !== UNREAD) applyPathOf(tally.failures, pathOf, member, key);
      index++;
    }
  } catch (cause) {
    // The iterator threw, which ends the input here.
    addOutcome(tally, index, err(new UnexpectedError({ cause })));
  }
  if (badMember) throw badMember;
  return tally;
}

/**
 * `collect` of an array of Results, the most common call. It looks for failures first, so it
 * allocates the list of values once or not at all. That takes half the time of `gather`.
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
