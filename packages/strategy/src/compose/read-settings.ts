import type { Path } from "@muster/result";
import { race } from "../combine/race.js";
import { expectOneEach, expectWeight } from "../combine/weights.js";
import type { Mistakes } from "./mistakes.js";
import { SECTIONS } from "./policy-keys.js";
import { protect } from "./protect.js";
import { readSection } from "./read-section.js";
import { standIn } from "./stand-in.js";

/** The keys that say what a spec is made of. It has exactly one. */
export const KINDS = ["use", "choose", "fallback", "race", "balance"] as const;
export type Kind = (typeof KINDS)[number];

/** The keys of a spec other than its kind, checked and copied. */
export interface Settings {
  /** For the combination. */
  readonly options: Record<string, unknown>;
  /** For `protect`. */
  readonly policy: Record<string, unknown>;
}

/** The options that belong with some kinds only. */
export const OWNERS = new Map<string, readonly Kind[]>([
  ["staggerMs", ["race"]],
  ["weights", ["balance"]],
  ["async", ["choose", "fallback", "race", "balance"]],
]);

const CODE_ONLY = ["when", "key", "shouldContinue", "isFinal"];

/** One key of a spec, and what is known about that spec. */
interface KeyInSpec {
  readonly path: Path;
  /** Absent unless the spec has exactly one. */
  readonly kind: Kind | undefined;
  /** The length of its list, if it has one. */
  readonly count: number | undefined;
  readonly hasTimeout: boolean;
  readonly settings: Settings;
}

/**
 * Checks one key other than a spec's kind, and adds it to the settings. Of an unknown key, it
 * gives the one that was likely meant.
 */
export function readSetting(
  key: string,
  value: unknown,
  { path, kind, count, hasTimeout, settings: { options, policy } }: KeyInSpec,
  mistakes: Mistakes,
): string | undefined {
  const section = SECTIONS.find((name) => name === key);
  const owners = OWNERS.get(key);
  if (section) policy[key] = readSection(section, value, path, mistakes);
  else if (key === "timeout") {
    policy[key] = value;
    mistakes.check(path, () => protect(standIn(), { timeout: value as number }));
  } else if (key === "graceMs") {
    policy[key] = value;
    const timeout = hasTimeout ? 0 : undefined;
    mistakes.check(path, () => protect(standIn(), { timeout, graceMs: value as number }));
  } else if (kind && owners && !owners.includes(kind)) {
    mistakes.add(path, `"${key}" goes with ${owners.join(" or ")}, not with ${kind}`);
  } else if (key === "weights") options[key] = readWeights(value, count, path, mistakes);
  else if (key === "name" || owners) {
    options[key] = value;
    mistakes.check(path, () => race([], { [key]: value }));
  } else if (CODE_ONLY.includes(key)) mistakes.addCodeOnly(path);
  else return mistakes.addUnknownKey(path, keysBeside(kind));
  return undefined;
}

function keysBeside(kind: Kind | undefined): string[] {
  const own = ["staggerMs", "weights"].filter((key) => !kind || OWNERS.get(key)?.includes(kind));
  return [...(kind ? [] : KINDS), "name", ...own, "timeout", "graceMs", ...SECTIONS];
}

function readWeights(
  value: unknown,
  count: number | undefined,
  path: Path,
  mistakes: Mistakes,
): unknown[] {
  const length = Array.isArray(value) ? value.length : 0;
  mistakes.check(path, () => expectOneEach(value, count ?? length));
  if (!Array.isArray(value)) return [];
  return Array.from(value.slice(0, MOST_NODES), (weight: unknown, index) => {
    mistakes.check([...path, index], () => expectWeight("a weight", weight));
    return weight;
  });
}

/** How many names and objects one spec may hold. */
export const MOST_NODES = 10_000;
