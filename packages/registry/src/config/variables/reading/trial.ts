import { safely } from "@muster/internal";
import type { Failure, Path } from "@muster/result";
import type { Verdict } from "../../examine.js";
import { issueOf } from "../../issues.js";
import { keyOfPath } from "../../paths.js";
import type { Variable } from "./variable.js";

/** The part of a zod, valibot or arktype issue that describes a union's branches. */
interface Issue {
  readonly code?: unknown;
  readonly path?: Iterable<unknown>;
  readonly errors?: Iterable<Issue | Issue[]>;
  readonly issues?: Iterable<Issue>;
  /** zod 3 has an error for each branch. */
  readonly unionErrors?: readonly { readonly issues: Issue[] }[];
}

/** One way to read a plugin's variables, and the result of checking it. */
export class Trial {
  /** In the order in which they were reported, with those that only a branch of a union refused. */
  readonly refusedPaths: Path[] = [];
  /** For each path that was refused, the failure that says so: once for each time it does. */
  readonly #refusals = new Map<string, Failure<Error>[]>();

  constructor(
    readonly json: ReadonlySet<Variable>,
    readonly verdict: Verdict,
  ) {
    for (const failure of verdict.failures) {
      for (const path of [failure.path, ...refusedInBranches(failure)]) {
        const key = keyOfPath(path);
        this.refusedPaths.push(path);
        if (!this.#refusals.get(key)?.push(failure)) this.#refusals.set(key, [failure]);
      }
    }
  }

  get hasPassed(): boolean {
    return this.verdict.stage !== "unanswered" && !this.verdict.failures.length;
  }

  /** The failures that refuse the value at this very path, or hold a branch of a union that does. */
  refusalsAt(path: Path): readonly Failure<Error>[] {
    return this.#refusals.get(keyOfPath(path)) ?? [];
  }

  /** Whether the value is refused at its own path, and not just by a branch that may be the wrong one. */
  refusesOutright(path: Path): boolean {
    return this.refusalsAt(path).some((failure) => failure.path.length === path.length);
  }
}

/**
 * Whether a failure could be caused by a variable beside its path. arktype picks a union's branch by
 * one value's type, and then reports only what that branch lacks or refuses. Only its issues have `propString`.
 */
export function mayBeFromWrongBranch(failure: Failure<Error>): boolean {
  return typeof issueOf(failure)?.propString === "string";
}

/** A union fails as a whole. What its branches refused is not standard, so it is only a hint. */
function refusedInBranches(failure: Failure<Error>): Path[] {
  return safely(() => pathsBelow((issueOf(failure) ?? {}) as Issue, failure.path)) ?? [];
}

function pathsBelow(union: Issue, path: Path): Path[] {
  // In arktype's and zod 3's branches a path starts where the union's own does. In the others it continues from it.
  const inZod3 = union.unionErrors?.map(({ issues }) => issues);
  const shared = inZod3 || union.code === "union" ? [...(union.path ?? [])].length : 0;
  return [...(inZod3 ?? union.errors ?? union.issues ?? [])].flat().flatMap((issue) => {
    const below = [...path, ...[...(issue.path ?? [])].slice(shared).map(toKey)];
    return [below, ...pathsBelow(issue, below)];
  });
}

function toKey(segment: unknown): string {
  return String(typeof segment === "object" ? (segment as { key: unknown }).key : segment);
}
