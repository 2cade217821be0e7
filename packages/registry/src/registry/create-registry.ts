import { expectFunction, expectSignal } from "@muster/internal";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import { isKey, type Key } from "../keys/key.js";
import { captureSource } from "../keys/source.js";
import { keyOfModule, listModules, type Modules } from "../modules/modules.js";
import type { Catalog } from "./catalog.js";
import type { AnyCall, AnyDefinition, AnyFactory } from "./definition.js";
import { findClashes, listEntries } from "./inspect.js";
import { describeEntry, ENTRY, INTERNALS, type RegistryInternals } from "./plugin-entry.js";
import { Registration } from "./registration.js";
import type { CheckConfigOptions, Registry } from "./registry.js";
import { Reservation, type LazyOptions } from "./reservation.js";
import { checkConfig, checkConfigAsync, withConfig, withConfigAsync } from "./tagged-config.js";
import { withLoaded } from "./with-loaded.js";

type AnyClass = new (...args: Parameters<AnyFactory>) => unknown;

/** The members of a `Registry`, without the types that tie keys to products. */
export type UntypedRegistry = Record<Exclude<keyof Registry<unknown>, "~muster">, unknown>;

/** Makes the public `Registry` for a catalog. No member uses `this`, so each can be passed around alone. */
export function createRegistry(catalog: Catalog, tag: string): UntypedRegistry {
  const { name } = catalog;

  function register(key: Key, definition: AnyDefinition | AnyFactory): object {
    const registration = new Registration(name, key, definition, captureSource(register));
    catalog.set(registration);
    return {
      key: registration.key,
      create: (options: unknown, call?: AnyCall) => registration.create(options, call),
      createAsync: (options: unknown, call?: AnyCall) => {
        expectSignal(call?.signal);
        return new ResultAsync(registration.createAsync(options, call));
      },
      remove: () => catalog.set(registration, false),
    };
  }

  function defineEntry(key: Key, definition: AnyDefinition | AnyFactory): object {
    // Only its data is kept. Each start makes a registration of its own, and so its own singleton.
    const checked: object = new Registration(name, key, definition, captureSource(defineEntry));
    return { ...checked, [ENTRY]: true, registry, definition };
  }

  function provide(key: Key, details?: AnyDefinition): unknown {
    const source = captureSource(provide);
    function add(this: AnyClass): void {
      // Wrapped, so that an instance with a `then` or an `isOk` is still just the product.
      const create: AnyFactory = (...args) => ok(new this(...args));
      catalog.set(new Registration(name, key, { ...details, create }, source));
    }
    return (target: AnyClass, context?: Partial<ClassDecoratorContext<AnyClass>>): void => {
      expectFunction("the decorated class", target);
      // A standard decorator waits for the finished class, since another decorator may replace it.
      if (context?.addInitializer) context.addInitializer(add);
      else add.call(target);
    };
  }

  function lazy(what: Key | Modules, load?: unknown, options: LazyOptions = {}): void {
    if (typeof what !== "object") {
      // The constructor checks `load`.
      const module = [String(what), load as () => unknown] as const;
      catalog.set(new Reservation(name, what, module, options, captureSource(lazy)));
      return;
    }
    const { timeoutMs, once } = (load ?? {}) as LazyOptions;
    for (const module of listModules(what)) {
      catalog.set(
        new Reservation(name, keyOfModule(module[0]), module, { timeoutMs, once }, module[0]),
      );
    }
  }

  function create(key: unknown, options?: unknown, call?: AnyCall): Result<unknown, Error> {
    const found = catalog.find(key);
    return found ? found.create(options, call) : err(catalog.explain(key));
  }

  const internals: RegistryInternals = {
    tag,
    ignoreCase: catalog.ignoreCase,
    forkWith(owned, missHelp) {
      const fork = catalog.fork(missHelp);
      for (const { plugin, entry } of owned) {
        const { key, definition, source } = describeEntry(entry);
        fork.set(new Registration(name, key, definition, source, plugin));
      }
      return createRegistry(fork, tag);
    },
    schemaOf: (key, signal) =>
      withLoaded(catalog, key, signal, ({ schema }) => Promise.resolve(ok(schema))),
  };

  const registry = {
    [INTERNALS]: internals,
    name,
    register,
    defineEntry,
    provide,
    lazy,
    create,
    createAsync: (key: unknown, options?: unknown, call?: AnyCall) => {
      expectSignal(call?.signal);
      return new ResultAsync(
        withLoaded(catalog, key, call?.signal, (found) => found.createAsync(options, call)),
      );
    },
    fromConfig: (config: unknown, call?: AnyCall) =>
      withConfig(catalog, tag, config, (found, options) => found.create(options, call)),
    fromConfigAsync: (config: unknown, call?: AnyCall) =>
      withConfigAsync(catalog, tag, config, call?.signal, (found, options) =>
        found.createAsync(options, call),
      ),
    checkConfig: (config: unknown) => checkConfig(catalog, tag, config),
    checkConfigAsync: (config: unknown, options?: CheckConfigOptions) =>
      checkConfigAsync(catalog, tag, config, options),
    has: (key: unknown) => !!catalog.find(key) || (isKey(key) && catalog.claimsOn(key).length > 0),
    keys: () => catalog.keys(),
    list: () => listEntries(catalog),
    check: () => findClashes(catalog),
    fork: () => createRegistry(catalog.fork(), tag),
    typed: (): unknown => registry,
  };
  return registry;
}
