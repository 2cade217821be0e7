import type { Path } from "@muster/result";
import { race } from "../combine/race.js";
import { expectOneEach, expectWeight } from "../combine/weights.js";
import type { Mistakes } from "./mistakes.js";
import { SECTIONS } from "./policy-keys.js";
import { readSection } from "./read-section.js";

/** The keys that say what a spec is made of. It has exactly one. */
export const KINDS = ["use", "choose", "fallback", "race", "balance"] as const;
export type Kind = (typeof KINDS)[number];

/** One object of a spec. Its keys other than its kind are added, checked and copied, as it is read. */
export interface SpecObject {
  /** Its keys that are not `undefined`, as given. */
  readonly entries: ReadonlyMap<string, unknown>;
  /** Absent unless it has exactly one. */
  readonly kind: Kind | undefined;
  /** For the combination. */
  readonly options: Record<string, unknown>;
  /** For `protect`. */
  readonly policy: Record<string, unknown>;
}

/** The options that belong with some kinds only. */
const OWNERS = /* @__PURE__ */ new Map<string, readonly Kind[]>([
  ["staggerMs", ["race"]],
  ["weights", ["balance"]],
  ["async", ["choose", "fallback", "race", "balance"]],
]);

const CODE_ONLY = ["when", "key", "shouldContinue", "isFinal"];

/** Whether a spec of this kind, or of an unknown one, may have this key. */
export function belongsWith(kind: Kind | undefined, key: string): boolean {
  return !kind || (OWNERS.get(key)?.includes(kind) ?? true);
}

/** Checks the last key of `path`, which is no kind. If it is unknown, gives the one likely meant. */
export function readSetting(spec: SpecObject, path: Path, mistakes: Mistakes): string | undefined {
  const { entries, kind, options, policy } = spec;
  const key = String(path.at(-1));
  const value = entries.get(key);
  const section = SECTIONS.find((name) => name === key);
  const owners = OWNERS.get(key);
  if (section) policy[key] = readSection(section, value, path, mistakes);
  else if (key === "timeout" || key === "graceMs") {
    policy[key] = value;
    mistakes.checkPolicy(path, { timeout: entries.has("timeout") ? 0 : undefined, [key]: value });
  } else if (owners && !belongsWith(kind, key)) {
    mistakes.add(path, `"${key}" goes with ${owners.join(" or ")}, not with ${kind}`);
  } else if (key === "weights") {
    options[key] = readWeights(value, kind && entries.get(kind), path, mistakes);
  } else if (key === "name" || owners) {
    options[key] = value;
    mistakes.check(path, () => race([], { [key]: value }));
  } else if (CODE_ONLY.includes(key)) mistakes.addCodeOnly(path);
  else return mistakes.addUnknownKey(path, keysBeside(kind));
  return undefined;
}

function keysBeside(kind: Kind | undefined): string[] {
  const keys = ["name", "staggerMs", "weights", "timeout", "graceMs", ...SECTIONS];
  return kind ? keys.filter((key) => belongsWith(kind, key)) : [...KINDS, ...keys];
}

function readWeights(value: unknown, members: unknown, path: Path, mistakes: Mistakes): unknown[] {
  const length = Array.isArray(value) ? value.length : 0;
  // A list of members that is itself a mistake says nothing of how many weights are right.
  const count = (Array.isArray(members) && members.length) || length;
  mistakes.check(path, () => expectOneEach(value, count));
  if (!Array.isArray(value)) return [];
  return Array.from(value.slice(0, MOST_NODES), (weight: unknown, index) => {
    mistakes.check([...path, index], () => expectWeight("a weight", weight));
    return weight;
  });
}

/** How many names and objects one spec may hold. */
export const MOST_NODES = 10_000;
