import type { Failure } from "../inspect/failure.js";
import type { Json } from "../inspect/fields.js";

/**
 * A serialized error, or any other value that was thrown. Users store this format, so it only ever
 * gains keys.
 */
export interface SerializedNode {
  /** `name` and `message` are there for every Error, and for nothing else. */
  name?: string;
  message?: string;
  /** `scope:name`, for an error from `defineError`. */
  kind?: string;
  code?: string | number;
  stack?: string;
  help?: string;
  data?: Json;
  /** The error's other own primitives, Dates and Errors, and the details of an HTTP request. */
  fields?: Record<string, Json>;
  cause?: SerializedNode;
  /** How many errors a `MultiError` holds, or another aggregate that was cut. */
  count?: number;
  /** The members of a `MultiError`, or of an Error whose `errors` is a record. */
  failures?: Failure<SerializedNode>[];
  /** The members of another aggregate. */
  errors?: SerializedNode[];
  /** A thrown value that is not an Error. */
  value?: Json;
}

/** What `serializeError` gives. */
export interface SerializedError extends SerializedNode {
  format: 1;
}

/** An error's properties that have their own key in a node, and so are never in `fields`. */
export const RESERVED: readonly string[] = [
  "name",
  "message",
  "code",
  "stack",
  "help",
  "data",
  "cause",
];
