import { describeType, isPlainObject, misuse } from "@muster/internal";
import type { Path } from "@muster/result";
import type { Lookup } from "./lookup.js";
import type { Mistakes } from "./mistakes.js";
import type { Untyped } from "./protect.js";
import { KINDS, MOST_NODES, readSetting, type Kind, type SpecObject } from "./read-settings.js";

const MOST_LEVELS = 32;
const HELP_FOR_LIST = "Put it under choose, fallback, race or balance.";

/** A spec as it was read. It can be assembled only if reading it found no mistake. */
export type CheckedSpec =
  | { readonly member: Untyped }
  | (SpecObject & { readonly kind: Kind; readonly parts: readonly CheckedSpec[] });

/** Reads a whole spec, once, and records every mistake in it. Never throws. */
export function readSpec(
  root: unknown,
  lookUp: Lookup,
  mistakes: Mistakes,
): CheckedSpec | undefined {
  const ancestors = new Set<object>();
  // Counts each visit, so that YAML's aliases cannot make a short file take for ever.
  let nodes = 0;

  function read(spec: unknown, path: Path): CheckedSpec | undefined {
    try {
      if (++nodes > MOST_NODES) mistakes.add(path, "The spec has more than 10,000 nodes");
      else if (ancestors.has(spec as object)) mistakes.add(path, "The spec is inside itself");
      else if (ancestors.size >= MOST_LEVELS) {
        mistakes.add(path, `The spec has more than ${MOST_LEVELS} levels`);
      } else if (typeof spec === "string") {
        const member = lookUp(spec, path, mistakes);
        return member && { member };
      } else if (isPlainObject(spec)) return readObject(spec, path);
      else {
        const help = Array.isArray(spec) ? HELP_FOR_LIST : undefined;
        const message = `Expected a member's name or an object, got ${describeType(spec)}`;
        mistakes.add(path, message, { help });
      }
    } catch (cause) {
      // A getter or a proxy.
      mistakes.add(path, "Reading this part of the spec threw", { cause });
    }
    return undefined;
  }

  function readObject(spec: Record<string, unknown>, path: Path): CheckedSpec | undefined {
    const entries = new Map(Object.entries(spec).filter(([, value]) => value !== undefined));
    const kinds = KINDS.filter((key) => entries.has(key));
    const kind = kinds.length === 1 ? kinds[0] : undefined;
    const object: SpecObject = { entries, kind, options: {}, policy: {} };
    let parts: CheckedSpec[] = [];
    let isMisspelt = false;

    ancestors.add(spec);
    try {
      for (const [key, value] of entries) {
        const at = [...path, key];
        const meant = isKind(key) ? key : readSetting(object, at, mistakes);
        if (!isKind(meant)) continue;
        isMisspelt ||= meant !== key;
        // What is under a misspelt kind has mistakes of its own to report.
        if (meant === key) parts = readParts(meant, value, at);
        else if (meant === "use" || Array.isArray(value)) readParts(meant, value, at);
      }
    } finally {
      ancestors.delete(spec);
    }
    if (kind) return { ...object, kind, parts };
    if (kinds.length > 0 || !isMisspelt) {
      const found = kinds.join(" and ") || "none";
      mistakes.add(path, `Expected one of use, choose, fallback, race or balance, got ${found}`);
    }
    return undefined;
  }

  function readParts(kind: Kind, value: unknown, path: Path): CheckedSpec[] {
    const parts: (CheckedSpec | undefined)[] = [];
    if (kind === "use") {
      if (nodes <= MOST_NODES) parts.push(read(value, path));
    } else if (!Array.isArray(value)) mistakes.add(path, misuse(kind, "a list", value).message);
    else if (value.length === 0) mistakes.add(path, `Expected ${kind} to list at least one member`);
    else {
      for (let index = 0; index < value.length && nodes <= MOST_NODES; index++) {
        parts.push(read(value[index], [...path, index]));
      }
    }
    return parts.filter((part) => part !== undefined);
  }

  return read(root, []);
}

function isKind(key: string | undefined): key is Kind {
  return KINDS.some((kind) => kind === key);
}
