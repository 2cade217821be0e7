import { expectAtMost, expectNumber, misuse } from "@muster/internal";
import type { Node } from "../define/node.js";
import type { Planned } from "./group.js";

/** A member of a `balance`, with its weight. */
export interface Weighted extends Node {
  readonly weight: number;
  /** How far it is ahead of, or behind, its share of the turns. */
  credit: number;
}

/**
 * Smooth weighted round robin. Each candidate's credit grows by its weight. The one with the most
 * runs, and loses the sum of the weights. So weights of 2 and 1 give a, b, a, and a member that does
 * not apply gains no credit.
 */
export function takeTurn(candidates: readonly Planned<Weighted>[]): Planned<Weighted> {
  let total = 0;
  for (const { member } of candidates) {
    member.credit += member.weight;
    total += member.weight;
  }
  const next = candidates.reduce((a, b) => (b.member.credit > a.member.credit ? b : a));
  next.member.credit -= total;
  return next;
}

/** Throws unless `value` can be a member's weight. The upper bound keeps their sum finite. */
export function expectWeight(what: string, value: unknown): asserts value is number {
  expectNumber(what, value);
  expectAtMost(what, value, Number.MAX_SAFE_INTEGER);
}

/** Throws unless `value` is an array with an entry for each of `count` members. */
export function expectOneEach(value: unknown, count: number): asserts value is unknown[] {
  if (!Array.isArray(value)) throw misuse("weights", "an array of numbers", value);
  if (value.length !== count) {
    throw new RangeError(`Expected as many weights as members (${count}), got ${value.length}`);
  }
}
