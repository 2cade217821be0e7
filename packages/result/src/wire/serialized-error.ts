import type { Failure } from "../inspect/failure.js";
import type { Json } from "../inspect/to-json.js";

/** An error on the wire, or anything else that was thrown. A stored format: only ever add to it. */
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
  /** The error's other own primitive fields. */
  fields?: Record<string, Json>;
  cause?: SerializedNode;
  /** How many errors a `MultiError` holds, or another aggregate that was cut. */
  count?: number;
  /** The members of a `MultiError`. */
  failures?: Failure<SerializedNode>[];
  /** The members of another aggregate. */
  errors?: SerializedNode[];
  /** What is not an Error. */
  value?: Json;
}

/** What `serializeError` gives. */
export interface SerializedError extends SerializedNode {
  format: 1;
}

/** An error's properties that have a place of their own on the wire, and so are never `fields`. */
export const RESERVED: readonly string[] = [
  "name",
  "message",
  "code",
  "stack",
  "help",
  "data",
  "cause",
];
