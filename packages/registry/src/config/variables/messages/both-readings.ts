import { ValidationError, type Failure } from "@muster/result";
import { isSamePath, isWithin } from "../../paths.js";
import type { WritersAt } from "../../provenance.js";
import { reword } from "../../reword.js";
import { looksStructured, mask } from "./mask.js";
import type { Search } from "../reading/search.js";
import { isTooLongForNumber, type Variable } from "../reading/variable.js";

type OptionFailure = Failure<Error>;

/** The failures of the best reading. Where a variable fails either way, one failure gives both reasons. */
export function reportBothReadings(search: Search, writersAt: WritersAt): OptionFailure[] {
  const { json, verdict } = search.best;
  const replaced = new Map<OptionFailure, OptionFailure[]>();
  for (const variable of search.inUse) {
    const refusals = search.refusals.get(variable);
    const isJson = json.has(variable);
    const [own, [other] = []] = isJson
      ? [refusals?.json, refusals?.text]
      : [refusals?.text, refusals?.json];
    const isOwn = ({ path, error }: OptionFailure): boolean =>
      isWithin(path, variable.path)
        ? writersAt(path).every((write) => write.source === variable.source)
        : !!own?.some(
            (seen) => isSamePath(seen.path, path) && seen.error.message === error.message,
          );
    const whyNotJson = whyOnlyText(variable);
    const failure =
      (other ?? whyNotJson) && verdict.failures.find((one) => !replaced.has(one) && isOwn(one));
    if (!failure) continue;
    const message = `${mask(failure.error.message, variable)} (${whyNotJson})`;
    const both = other && combine(variable, isJson, failure, other);
    replaced.set(failure, both ?? [reword(failure, { message })]);
  }
  return verdict.failures.flatMap((failure) => replaced.get(failure) ?? failure);
}

/** Why a value that was clearly meant as JSON has no such reading. */
function whyOnlyText(variable: Variable): string | undefined {
  if (variable.json !== undefined) return undefined;
  if (looksStructured(variable)) return "it is not valid JSON either";
  return isTooLongForNumber(variable.value) ? "as a number it would lose digits" : undefined;
}

function combine(
  variable: Variable,
  isJson: boolean,
  failure: OptionFailure,
  other: OptionFailure,
): OptionFailure[] {
  const isAtVariable = isSamePath(failure.path, variable.path);
  const [now, then] = [mask(failure.error.message, variable), mask(other.error.message, variable)];
  if (now === then) {
    return [isAtVariable ? reword(failure, { message: `${now} (as text and as JSON)` }) : failure];
  }
  const [used, unused] = isJson ? ["JSON", "text"] : ["text", "JSON"];
  // Any other kind of error keeps its message, so that it also keeps its type and data.
  if (!ValidationError.is(failure.error)) {
    return isAtVariable
      ? [failure, reword(other, { message: `As ${unused}: ${then}` })]
      : [failure];
  }
  const [asText, asJson] = isJson ? [then, now] : [now, then];
  const message = isAtVariable
    ? `As text: ${asText}; as JSON: ${asJson}`
    : `${now} (with ${variable.name} as ${used}; as ${unused}: ${then})`;
  return [reword(failure, { message })];
}
