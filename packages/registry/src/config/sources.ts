import { ValidationError, type Failure, type Path } from "@muster/result";
import { quote } from "../keys/quote.js";
import { UnknownKeyError } from "../keys/unknown-key.js";
import type { Draft, Write } from "./draft.js";
import type { Verdict } from "./examine.js";
import { isWithin } from "./paths.js";
import { provenanceOf, type WritersAt } from "./provenance.js";
import { joinHelp, reword } from "./reword.js";

const MOST_NAMED = 5;

/** Makes the check say where each failure came from. Every layer that has a name calls this. */
export function traceSources(draft: Draft): void {
  draft.traceName = (failure) => traceName(failure, draft);
  draft.examine ??= async (name, attempt) =>
    withSources(
      await attempt(draft.settings.get(name)?.options, "prepare"),
      draft.writes.get(name) ?? [],
    );
}

/** Puts the source of the value at each failure's path before any source that the failure has. */
export function withSources(verdict: Verdict, writes: readonly Write[]): Verdict {
  if (verdict.stage === "unanswered" || !verdict.failures.length) return verdict;
  const writersAt = provenanceOf(writes);
  const failures = verdict.failures.map((failure) => {
    const source = [sourceOf(writersAt(failure.path)), failure.source].filter(Boolean).join(" > ");
    const error = withOrigins(failure, writersAt, writes);
    return source ? { ...failure, error, source } : { ...failure, error };
  });
  return { ...verdict, failures };
}

/** Of the planner's failures, only a name that no plugin has was typed into the config. */
function traceName(failure: Failure<Error>, draft: Draft): Failure<Error> {
  const { error } = failure;
  if (!UnknownKeyError.is(error)) return failure;
  const writes = draft.writes.get(error.data.key) ?? [];
  const source = sourceOf(writes);
  if (source) return { ...failure, source };
  const help = joinHelp(listSources(writes), error.help);
  return { ...failure, error: new UnknownKeyError(error.data, { help }) };
}

/** Where a value has no one source, the help of a schema's refusal says where to look. */
function withOrigins(
  { path, error }: Failure<Error>,
  writersAt: WritersAt,
  writes: readonly Write[],
): Error {
  if (!ValidationError.is(error) || !error.issue || sourceOf(writersAt(path))) return error;
  const help = writersAt(path).length
    ? (traceUnknownKeys(error, path, writersAt) ?? listSources(writersAt(path)))
    : listEmpty(path, writes);
  return help ? reword(error, error.message, help) : error;
}

/** zod refuses a misspelt key at the object that has it. */
function traceUnknownKeys(
  { issue }: ValidationError,
  path: Path,
  writersAt: WritersAt,
): string | undefined {
  const keys = issue?.code === "unrecognized_keys" && Array.isArray(issue.keys) ? issue.keys : [];
  const origins = keys.map(String).map((key) => {
    const names = namesOf(writersAt([...path, key]));
    return names && `${quote(key)} comes from ${names}.`;
  });
  return joinHelp(...origins);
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
