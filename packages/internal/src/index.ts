export { onAbort } from "./abort.js";
export {
  describeType,
  expectCount,
  expectFunction,
  expectName,
  expectNumber,
  expectObject,
  expectSchema,
  expectSignal,
  misuse,
} from "./arguments.js";
export { hasBrand, HIDDEN } from "./brand.js";
export { expectKnownKeys, suggest } from "./known-keys.js";
export { notify } from "./notify.js";
export { isPlainObject, setOwn } from "./records.js";
export { ignoreRejection, isResult, isThenable } from "./result-shape.js";
export type { ErrOf, ErrorOf, OkOf, ResultLike, Thenable, ValueOf } from "./result-shape.js";
export { safely } from "./safely.js";
export { swapStackLimit } from "./stack-limit.js";
export { suggester, type Suggest } from "./suggest.js";
export { startTimer } from "./timer.js";
export { sortBy } from "./order.js";
export { keepFailures, showingCauses, STACK_TOOLS } from "./causes-in-stack.js";
export type { AnyErrorClass, StackTools } from "./causes-in-stack.js";
export { isThrownErr, THROWN_ERR } from "./thrown-err.js";
