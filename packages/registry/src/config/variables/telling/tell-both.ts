import { ValidationError, type Failure } from "@muster/result";
import { isSamePath, isWithin } from "../../paths.js";
import type { WritersAt } from "../../provenance.js";
import { reword } from "../../reword.js";
import { looksStructured, mask } from "./mask.js";
import type { Search } from "../reading/search.js";
import { isTooLongForNumber, type Variable } from "../reading/variable.js";

type Failed = Failure<Error>;

/** The failures of the best reading. Where a variable fails either way, one of them tells both. */
export function tellBoth(
  search: Search,
  variables: readonly Variable[],
  writersAt: WritersAt,
): Failed[] {
  const { json, verdict } = search.best;
  const told = new Map<Failed, Failed[]>();
  for (const variable of variables) {
    const refusals = search.refusals.get(variable);
    const isJson = json.has(variable);
    const [own, [other] = []] = isJson
      ? [refusals?.json, refusals?.text]
      : [refusals?.text, refusals?.json];
    const isOwn = ({ path, error }: Failed): boolean =>
      isWithin(path, variable.path)
        ? writersAt(path).every((write) => write.source === variable.source)
        : !!own?.some(
            (seen) => isSamePath(seen.path, path) && seen.error.message === error.message,
          );
    const whyNotJson = whyOnlyText(variable);
    const failure =
      (other ?? whyNotJson) && verdict.failures.find((one) => !told.has(one) && isOwn(one));
    if (!failure) continue;
    const neither = (): Failed =>
      retell(failure, `${mask(failure.error.message, variable)} (${whyNotJson})`);
    told.set(failure, other ? combine(variable, isJson, failure, other) : [neither()]);
  }
  return verdict.failures.flatMap((failure) => told.get(failure) ?? failure);
}

/** Why a value that was evidently meant as JSON has no such reading. */
function whyOnlyText(variable: Variable): string | undefined {
  if (variable.json !== undefined) return undefined;
  if (looksStructured(variable)) return "it is not valid JSON either";
  return isTooLongForNumber(variable.value) ? "as a number it would lose digits" : undefined;
}

function combine(variable: Variable, isJson: boolean, failure: Failed, other: Failed): Failed[] {
  const isAtVariable = isSamePath(failure.path, variable.path);
  const [now, then] = [mask(failure.error.message, variable), mask(other.error.message, variable)];
  if (now === then) {
    return [isAtVariable ? retell(failure, `${now} (as text and as JSON)`) : failure];
  }
  const [used, unused] = isJson ? ["JSON", "text"] : ["text", "JSON"];
  // Any other kind of error is worth more with its type and data than with a longer message.
  if (!ValidationError.is(failure.error)) {
    return isAtVariable ? [failure, retell(other, `As ${unused}: ${then}`)] : [failure];
  }
  const [asText, asJson] = isJson ? [then, now] : [now, then];
  const message = isAtVariable
    ? `As text: ${asText}; as JSON: ${asJson}`
    : `${now} (with ${variable.name} as ${used}; as ${unused}: ${then})`;
  return [retell(failure, message)];
}

function retell(failure: Failed, message: string): Failed {
  const { error } = failure;
  if (!ValidationError.is(error)) return failure;
  return { ...failure, error: reword(error, message) };
}
