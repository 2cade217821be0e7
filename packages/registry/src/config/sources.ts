import type { Failure, Path } from "@muster/result";
import { quote } from "../keys/quote.js";
import { UnknownKeyError } from "../keys/unknown-key.js";
import type { CheckedPlugin, Draft, Review } from "./draft.js";
import type { Verdict } from "./examine.js";
import { issueOf, unknownKeysOf } from "./issues.js";
import { maskQuoted } from "./mask-quoted.js";
import { isWithin } from "./paths.js";
import { provenanceOf } from "./provenance.js";
import { helpOf, joinHelp, reword } from "./reword.js";
import { toOrigin, type Origin, type Write } from "./write.js";

const MOST_NAMED = 5;

/** Makes the check say where each failure came from. Every layer that has a name calls this. */
export function traceSources(draft: Draft): void {
  draft.traceName = (failure) => traceName(failure, draft);
  draft.examine ??= async (name, attempt) =>
    withSources(draft, name, await attempt(draft.settings.get(name)?.options, "prepare"));
}

/** Of the reviews that have one name, only the last runs. */
export function addReview(draft: Draft, review: Review, name: string | symbol = Symbol()): void {
  (draft.reviews ??= new Map()).set(name, review);
}

/**
 * Puts the source of the value at each failure's path before any source that the failure has, and
 * runs the reviews that the layers added.
 */
export function withSources(draft: Draft, name: string, verdict: Verdict): Verdict {
  const hasWork = verdict.failures.length > 0 || draft.warnings;
  if (verdict.stage === "unanswered" || !hasWork) return verdict;
  const writes = draft.writes.get(name) ?? [];
  const writersAt = provenanceOf(writes);
  const plugin = { draft, name, writes, writersAt };
  let failures = verdict.failures.map((failure) => withOrigins(failure, plugin));
  for (const review of draft.reviews?.values() ?? []) failures = review(plugin, failures);
  failures = failures.map((failure) => {
    const sources = [sourceOf(writersAt(failure.path)), failure.source];
    return { ...failure, ...toOrigin(sources.filter(Boolean).join(" > ")) };
  });
  return { ...verdict, failures, originOfKey: (path) => originOfKey(writersAt(path), path) };
}

/** The one source of these writes, if there is one, and the first place where a file has the key. */
export function originOfKey(writes: readonly Write[], path: Path): Origin {
  const positions = writes.map(({ locate }) => locate?.(path, "key"));
  return toOrigin(sourceOf(writes), positions.find(Boolean));
}

/** Of the planner's failures, only a name that no plugin has was typed into the config. */
function traceName(failure: Failure<Error>, draft: Draft): Failure<Error> {
  const { error } = failure;
  if (!UnknownKeyError.is(error)) return failure;
  const writes = draft.writes.get(error.data.key) ?? [];
  const traced = { ...failure, ...originOfKey(writes, []) };
  if (traced.source) return traced;
  const help = joinHelp(listSources(writes), error.help);
  return { ...traced, error: new UnknownKeyError(error.data, { help }) };
}

/** Where a value has no one source, the help of a schema's refusal says where to look. */
function withOrigins(
  failure: Failure<Error>,
  { writes, writersAt }: CheckedPlugin,
): Failure<Error> {
  if (!issueOf(failure)) return failure;
  const { path } = failure;
  const writers = writersAt(path);
  const keys = unknownKeysOf(failure).map((key) => {
    const names = namesOf(writersAt([...path, key]));
    return names && `${quote(key)} comes from ${names}.`;
  });
  const origins =
    joinHelp(...keys) ?? (writers.length ? listSources(writers) : listEmpty(path, writes));
  // The help for a union repeats the messages of one branch, and those of valibot quote values.
  const help = joinHelp(sourceOf(writers) ? undefined : origins, maskQuoted(helpOf(failure) ?? ""));
  return help === helpOf(failure) ? failure : reword(failure, { help });
}

/** The name of the one layer or variable that made all these writes. */
function sourceOf(writes: readonly Write[]): string | undefined {
  const source = writes[0]?.source;
  return writes.every((write) => write.source === source) ? source : undefined;
}

function listSources(writes: readonly Write[]): string | undefined {
  const names = namesOf(writes);
  return names && `Look at ${names}.`;
}

/** A secret that failed to mount often leaves its variable empty. */
function listEmpty(path: Path, writes: readonly Write[]): string | undefined {
  const names = namesOf(writes.filter((write) => write.isEmpty && isWithin(write.path, path)));
  return names && `An empty variable counts as unset: ${names}.`;
}

function namesOf(writes: readonly Write[]): string {
  const names = [...new Set(writes.flatMap(({ source }) => source ?? []))].sort();
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
