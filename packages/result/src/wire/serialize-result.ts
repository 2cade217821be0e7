import { isResult, misuse, type OkOf, type ResultLike } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { MalformedResultError } from "../errors/built-in.js";
import { read, readLength } from "../inspect/read.js";
import { checkKinds, deserializeError } from "./deserialize-error.js";
import type { ErrorKind } from "./revive.js";
import { serializeError, type SerializeErrorOptions } from "./serialize-error.js";
import type { SerializedError } from "./serialized-error.js";

/** A Result as plain data, as `serializeResult` writes it. */
export type SerializedResult<T = unknown> =
  { ok: true; value: T } | { ok: false; error: SerializedError };

/**
 * Writes a Result as plain data. An error goes through `serializeError`. A value is passed on as it
 * is, since cutting or masking it would change the answer.
 *
 * @example
 * serializeResult(ok(7)); // { ok: true, value: 7 }
 */
export function serializeResult<R extends ResultLike>(
  result: R,
  options?: SerializeErrorOptions,
): SerializedResult<OkOf<R>>;
export function serializeResult(
  result: unknown,
  options?: SerializeErrorOptions,
): SerializedResult {
  if (!isResult(result)) throw misuse("result", "a Result (await a ResultAsync first)", result);
  if (result.isOk()) return { ok: true, value: result.value };
  return { ok: false, error: serializeError(result.error, options) };
}

/**
 * Reads back what `serializeResult` wrote. Anything else is an Err of `MalformedResultError`. The
 * error is read as by `deserializeError`. The value is not validated: a `SerializedResult<T>` gives
 * a `T`, and input of any other type gives `unknown`.
 *
 * @example
 * deserializeResult(serializeResult(ok(7))); // Result<number, unknown>
 */
export function deserializeResult<T>(
  json: SerializedResult<T>,
  kinds?: readonly ErrorKind[],
): Result<T, unknown>;
/** For input of unknown type, such as what `JSON.parse` gives. */
export function deserializeResult(
  json: unknown,
  kinds?: readonly ErrorKind[],
): Result<unknown, unknown>;
export function deserializeResult(
  json: unknown,
  kinds: readonly ErrorKind[] = [],
): Result<unknown, unknown> {
  checkKinds(kinds);
  const isOk = read(json, "ok");
  if (isOk === true) return ok(read(json, "value"));
  const error = read(json, "error");
  const isNode = typeof error === "object" && error && readLength(error) === undefined;
  return err(
    isOk === false && isNode ? deserializeError(error, kinds) : new MalformedResultError(),
  );
}
