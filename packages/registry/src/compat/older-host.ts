import { hasBrand, isPlainObject } from "@muster/internal";
import { quote } from "../keys/quote.js";
import { captureSource, describeSource } from "../keys/source.js";
import { hasEntries } from "../registry/plugin-entry.js";

/** On a host that obeys or refuses `only`, `replace`, `extends`, `prepare` and `last`. */
export const IS_GUARDED: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.guarded");

/** `true` on a host that obeys every option of release 0.2, and `false` on one that refuses them. */
export const IS_CURRENT: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.0.2");

type Options = Record<string, unknown>;

/** A host from any release, without the types of its options. */
interface AnyHost {
  readonly name: string;
  readonly register: (name: string, definition: unknown) => unknown;
  readonly check: (options?: Options) => unknown;
  readonly start: (options?: Options) => unknown;
}

/**
 * Makes a `global` host from an older release throw for the options that it would ignore. Otherwise it
 * would, for example, start the real database in a test. The host is changed in place, because every
 * copy of this package must get the same object.
 */
export function guardOlderHost(given: object): void {
  if (IS_CURRENT in given) return;
  const { name, register: olderRegister, check, start } = given as AnyHost;
  const isFirstRelease = !hasBrand(given, IS_GUARDED);

  function refuse(options: Options): void {
    const key = Object.keys(options).find((key) => options[key]);
    if (key === undefined) return;
    throw new TypeError(
      `The global host ${quote(name)} was made by an older copy of @muster/registry, which ` +
        `would ignore \`${key}\`. Upgrade that copy, or define the host with this one first.`,
    );
  }

  function guard(call: AnyHost["start"]): AnyHost["start"] {
    return (options = {}) => {
      const { only, replace, plugins, onWarning, strict } = options;
      refuse({ ...(isFirstRelease && { only, replace }), plugins, onWarning, strict });
      return call(options);
    };
  }

  // The older `register` itself refuses a registry in `needs`, and a point with `sort`.
  function register(key: string, definition: unknown): unknown {
    if (isPlainObject(definition)) {
      const { extends: points, prepare, last, entries, once } = definition;
      if (isFirstRelease) refuse({ extends: points, prepare, last: last === true });
      refuse({ entries: hasEntries(entries), once: once === true });
    }
    // The older `register` takes the first file and line in its stack trace as the plugin's source.
    // A frame starts with its function's name, so this name puts our caller's place before our own.
    const forward = (): unknown => olderRegister(key, definition);
    const value = `register (${describeSource(captureSource(register))}:0)\n`;
    return Object.defineProperty(forward, "name", { value })();
  }

  const guarded = { register, check: guard(check), start: guard(start) };
  Object.assign(given, guarded, { [IS_GUARDED]: true, [IS_CURRENT]: false });
}
