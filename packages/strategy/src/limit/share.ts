import { expectFunction } from "@muster/internal";
import { decorate, type Decorator } from "../decorate/decorator.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { failUnexpectedly, STOPPED } from "../run/step.js";
import { keyFor, type Key } from "./key.js";
import { createSharedCall, type SharedCall } from "./shared-call.js";

/**
 * Lets runs with one key that overlap share one call and its Result. The call is aborted only when
 * all of them have left. Nothing is cached, and a key of `undefined` or `null` shares nothing.
 * Always async.
 *
 * The call has its first caller's input, listener, interceptors and `AsyncLocalStorage` context, and
 * all callers get the same value. An aborted caller fails at once. Once a caller has left at a
 * deadline, the call takes new callers only until it is three times as old as it was then, so a call
 * that hangs does not block its key. If `keyOf` throws or gives an object, the run fails with
 * `UnexpectedError`.
 *
 * @example
 * share(profile, (request) => request.userId);
 */
export function share<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  keyOf: (input: NoInfer<Input>) => Key,
): AsyncStrategy<Input, Output, Error> {
  const inner = nodeOf("strategy", strategy);
  expectFunction("keyOf", keyOf);
  const underWay = new Map<Key, SharedCall>();

  const join: Decorator = (step, input, scope) => {
    let key: Key;
    try {
      key = keyFor(keyOf, input);
    } catch (cause) {
      return failUnexpectedly(inner.name, scope, cause);
    }
    if (scope.aborted()) return STOPPED;
    if (key === undefined || key === null) return step(input, scope);
    const known = underWay.get(key);
    if (known?.takesCallers()) return known.join(scope);
    const call: SharedCall = createSharedCall(inner.name, scope, () => {
      if (underWay.get(key) === call) underWay.delete(key);
    });
    underWay.set(key, call);
    // Joined before it starts, so that an abort from inside the function finds its caller.
    const outcome = call.join(scope);
    call.start(step, input);
    return outcome;
  };
  return publish(decorate(inner, true, join));
}
