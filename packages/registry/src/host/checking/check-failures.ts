import {
  AbortError,
  MultiError,
  UnexpectedError,
  ValidationError,
  type Failure,
} from "@muster/result";
import { DuplicateKeyError } from "../../keys/clash.js";
import { UnknownKeyError } from "../../keys/unknown-key.js";
import { LoadError } from "../../modules/load-error.js";
import { CycleError, MissingPluginError, type CheckError } from "../reporting/errors.js";

/** Each failure of `prepare`. An error that is not a `CheckError` is wrapped in an `UnexpectedError`. */
export function toCheckFailures(failed: unknown): Failure<CheckError>[] {
  const failures = MultiError.is(failed) ? failed.failures : [{ path: [], error: failed }];
  return failures.map(({ error, ...place }) => ({
    ...place,
    error: isCheckError(error) ? error : new UnexpectedError({ cause: error }),
  }));
}

function isCheckError(error: unknown): error is CheckError {
  return [
    LoadError,
    DuplicateKeyError,
    UnknownKeyError,
    ValidationError,
    UnexpectedError,
    MissingPluginError,
    CycleError,
    AbortError,
  ].some((kind) => kind.is(error));
}
