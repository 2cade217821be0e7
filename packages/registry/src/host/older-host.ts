import { hasBrand, isPlainObject } from "@muster/internal";
import { quote } from "../keys/quote.js";
import type { Host, StartOptions } from "./host.js";

/** On a host that either heeds or refuses all that {@link guardOlderHost} looks for. */
export const IS_GUARDED: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.guarded");

/** On a host that heeds `onWarning`, `strict` and `plugins`. A host that is only guarded has `false`. */
export const IS_CURRENT: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.0.2");

type Register = (name: string, definition: unknown) => unknown;

/**
 * Makes a `global` host from an older release refuse what it would ignore, or it would start the real
 * database for a test, and a listener too soon. Changed in place, as every copy must get the same object.
 */
export function guardOlderHost(host: Host): void {
  if (IS_CURRENT in host) return;
  const isFirstRelease = !hasBrand(host, IS_GUARDED);
  function refuse(given: Record<string, unknown>): void {
    const key = Object.keys(given).find((key) => given[key] !== undefined);
    if (key === undefined) return;
    throw new TypeError(
      `The global host ${quote(host.name)} was made by an older copy of @muster/registry, which ` +
        `would ignore \`${key}\`. Upgrade that copy, or define the host with this one first.`,
    );
  }

  const guard =
    <Returned>(call: (options?: StartOptions) => Returned) =>
    (options: StartOptions = {}): Returned => {
      if (isFirstRelease) refuse({ only: options.only, replace: options.replace });
      refuse({ onWarning: options.onWarning, strict: options.strict === true || undefined });
      return call(options);
    };
  const olderRegister = host.register as Register;
  const register: Register = (name, definition) => {
    if (isFirstRelease && isPlainObject(definition)) {
      const { extends: points, prepare, last } = definition;
      refuse({ extends: points, prepare, last: last === true || undefined });
    }
    return asIfCalled(olderRegister, register, () => olderRegister(name, definition));
  };
  const guarded = { register, check: guard(host.check), start: guard(host.start) };
  Object.assign(host, guarded, { [IS_GUARDED]: true, [IS_CURRENT]: false });
}

/** The older `register` notes its caller as the plugin's source, and that must not be the guard. */
function asIfCalled(inner: Register, outer: Register, call: () => unknown): unknown {
  const capture = (Error as Partial<ErrorConstructor>).captureStackTrace;
  if (!capture) return call();
  Reflect.set(Error, "captureStackTrace", (target: object, callee?: Register) =>
    capture(target, callee === inner ? outer : callee),
  );
  try {
    return call();
  } finally {
    Reflect.set(Error, "captureStackTrace", capture);
  }
}
