export { collect, partition } from "./aggregate/collect.js";
export { collectAsync, partitionAsync } from "./aggregate/collect-async.js";
export { Collector, type CollectorOptions } from "./aggregate/collector.js";
export { failuresOf } from "./aggregate/failures-of.js";
export type { Failure, Path } from "./inspect/failure.js";
export type { CollectAsyncOptions } from "./aggregate/gather-async.js";
export { MultiError, type Leaf, type MultiErrorConstructor } from "./errors/multi-error.js";
export type { MultiErrorJson } from "./errors/multi-error-json.js";
export type { CollectOptions } from "./aggregate/path-of.js";
export type { Partition } from "./aggregate/shapes.js";

export { attempt, attemptAsync } from "./errors/attempt.js";
export type { AttemptError, AttemptOptions, AttemptValue } from "./errors/attempt.js";
export {
  AbortError,
  ContextError,
  MalformedResultError,
  OmittedError,
  TimeoutError,
  UndoError,
  UnexpectedError,
  ValidationError,
} from "./errors/built-in.js";
export { defineError } from "./errors/define-error.js";
export type { DataErrorDefinition, PlainErrorDefinition } from "./errors/define-error.js";
export type { DefinedError, DefinedErrorOptions, ErrorClass } from "./errors/error-kind.js";
export { matchError } from "./errors/match-error.js";
export { orThrow } from "./errors/or-throw.js";
export { throwOnErr } from "./errors/throw-on-err.js";
export { withContext } from "./errors/with-context.js";

export type { Step, StepOptions } from "./steps/step.js";
export { steps, type StepsOptions } from "./steps/steps.js";

export { findError } from "./inspect/find-error.js";
export { formatError, type FormatErrorOptions } from "./render/format-error.js";
export { formatPath } from "./render/format-path.js";

export type { InputOf, OutputOf, StandardSchema } from "./schema/standard-schema.js";
export { validate, validateAsync } from "./schema/validate.js";

export { deserializeError } from "./wire/deserialize-error.js";
export type { ErrorKind } from "./wire/revive.js";
export { serializeError, type SerializeErrorOptions } from "./wire/serialize-error.js";
export { deserializeResult, serializeResult } from "./wire/serialize-result.js";
export type { SerializedResult } from "./wire/serialize-result.js";
export type { SerializedError, SerializedNode } from "./wire/serialized-error.js";

export { fromProblem, type ProblemLeaf } from "./problem/from-problem.js";
export { ProblemError } from "./problem/problem-error.js";
export type { Problem, ProblemItem } from "./problem/problem.js";
export type { Statuses } from "./problem/statuses.js";
export { toProblem, type ProblemOptions } from "./problem/to-problem.js";
