// When no branch of a union fits, zod and valibot report one issue that says only "Invalid input".
// The issues of each branch are inside it, and the closest branch tells the user what to correct.
import { summarize } from "../errors/summarize.js";
import type { Failure, Path } from "../inspect/failure.js";
import { read } from "../inspect/read.js";
import { issuePath } from "./issue-path.js";
import type { Issue } from "./standard-schema.js";
import { splitByBranch, type ValibotSchema } from "./valibot-branches.js";

/** The parts of zod's and valibot's issues that are read here. */
interface UnionIssue extends Issue {
  code?: string;
  type?: string;
  /** zod 4: the values that a literal or an enum allows. */
  values?: unknown[];
  /** zod 4: the issues of each branch, with paths from the union. */
  errors?: UnionIssue[][];
  /** zod 3: the same, with paths from the root. */
  unionErrors?: { issues: UnionIssue[] }[];
  /** valibot: the issues of all branches in one list, with paths from the union. */
  issues?: UnionIssue[];
}

/** The issues of the closest branch, as help. `undefined` if no branch is close, or for no union. */
export function unionHelp(issue: Issue, schema: unknown, input: unknown): string | undefined {
  const closest = closestIssues(issue, [], schema as ValibotSchema, input);
  return closest[0]?.error === issue ? undefined : `Closest match: ${summarize(closest, 5)}`;
}

/** Replaces a union's issue by those of its closest branch, at any depth. The first branch wins a tie. */
function closestIssues(
  issue: UnionIssue,
  parentPath: Path,
  schema: ValibotSchema | undefined,
  input: unknown,
): Failure<UnionIssue>[] {
  const path = [...parentPath, ...issuePath(issue)];
  const innerPath = issue.unionErrors ? [] : path;
  let closest = [{ path, error: issue }] as Failure<UnionIssue>[];
  let least = Infinity;
  for (const [issues, option] of branchesOf(issue, schema)) {
    const found = issues.flatMap((inner) => closestIssues(inner, innerPath, option, input));
    const distance = found.reduce((sum, one) => sum + distanceOf(one, path.length, input), 0);
    if (distance > 0 && distance < least) [closest, least] = [found, distance];
  }
  return closest;
}

/** How strongly an issue suggests that the user meant another branch. */
function distanceOf(
  { error: issue, path }: Failure<UnionIssue>,
  unionDepth: number,
  input: unknown,
): number {
  if (issue.code === "unrecognized_keys") return 3;
  // The branch is for another type of value altogether.
  if (path.length === unionDepth) return Infinity;
  const isTag = /literal/.test(`${issue.code ?? issue.type}`) || issue.values?.length === 1;
  if (isTag) return 100;
  return path.reduce(read, input) === undefined ? 3 : 1;
}

/** The issues of each branch. For valibot, each list comes with the schema of its branch. */
function branchesOf(issue: UnionIssue, schema?: ValibotSchema): [UnionIssue[], ValibotSchema?][] {
  const { errors, unionErrors, issues } = issue;
  if (issue.type === "union" && issues) return splitByBranch(issues, schema, issuePath(issue));
  if (issue.code !== "invalid_union") return [];
  return (unionErrors?.map((error) => error.issues) ?? errors ?? []).map((list) => [list]);
}
