// Users store what depends on these assignments, so no number in this file may ever change.
// `test/balance-keys.json` checks that.
import type { Planned } from "./group.js";
import type { Weighted } from "./weights.js";

/**
 * Weighted rendezvous hashing: each candidate draws a waiting time from the key and its own name
 * alone, shorter the greater its weight, and the soonest wins. So neither the members' order nor
 * a change to one of them moves a key between two others.
 */
export function pickByKey(candidates: readonly Planned<Weighted>[], key: string): Planned {
  const seed = hash(key, 0);
  const draws = candidates.map((candidate) => {
    const { name, weight } = candidate.member;
    return { candidate, name, wait: -Math.log((hash(name, seed) + 0.5) / 2 ** 32) / weight };
  });
  return draws.reduce((a, b) => (b.wait < a.wait || (b.wait === a.wait && b.name < a.name) ? b : a))
    .candidate;
}

/** 32 bits from UTF-16 code units, mixed after each, so that near keys land far apart. */
function hash(text: string, seed: number): number {
  let state = seed;
  for (let index = 0; index < text.length; index++) state = mix(state + text.charCodeAt(index));
  return mix(state) >>> 0;
}

/** MurmurHash3's finalizer, after a step that keeps 0 from giving 0. */
function mix(value: number): number {
  let bits = (value + 0x9e3779b9) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
