import { expectFunction, expectKnownKeys, expectSignal } from "@muster/internal";
import { err, ok, ResultAsync } from "neverthrow";
import type { Key } from "../keys/key.js";
import { captureSource } from "../keys/source.js";
import { keyOfModule, listModules, type Modules } from "../modules/modules.js";
import { Catalog } from "./catalog.js";
import type { AnyCall, AnyDefinition, AnyFactory } from "./definition.js";
import { findClashes, listEntries } from "./inspect.js";
import { ENTRY, INTERNALS, type Fork, type RegistryInternals } from "./plugin-entry.js";
import { Registration } from "./registration.js";
import type { CheckConfigOptions, Registry } from "./registry.js";
import { Reservation, type LazyOptions } from "./reservation.js";
import { withConfig, withConfigAsync } from "./tagged-config.js";

type AnyClass = new (...args: Parameters<AnyFactory>) => unknown;

/** The members of a `Registry`, without the types that tie keys to products. */
export type UntypedRegistry = Record<Exclude<keyof Registry<unknown>, "~muster">, unknown>;

/** Makes the public `Registry` for a catalog. No member uses `this`, so each can be passed around alone. */
export function createRegistry(catalog: Catalog): UntypedRegistry {
  const { settings } = catalog;
  const { name } = settings;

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

  const internals: RegistryInternals = {
    ...settings,
    forkWith(owned, missHelp) {
      const fork = new Catalog({ ...settings, missHelp }, catalog);
      for (const { key, definition, source, plugin } of owned) {
        fork.set(new Registration(name, key, definition, source, plugin));
      }
      return createRegistry(fork) as Fork;
    },
    schemaOf: (key, signal) => catalog.withLoaded(key, signal, ({ schema }) => ok(schema)),
  };

  const registry = {
    [INTERNALS]: internals,
    name,
    register,
    defineEntry,
    provide,
    lazy,
    create: (key: unknown, options?: unknown, call?: AnyCall) =>
      catalog.find(key)?.create(options, call) ?? err(catalog.explain(key)),
    createAsync: (key: unknown, options?: unknown, call?: AnyCall) => {
      expectSignal(call?.signal);
      return new ResultAsync(
        catalog.withLoaded(key, call?.signal, (found) => found.createAsync(options, call)),
      );
    },
    fromConfig: (config: unknown, call?: AnyCall) =>
      withConfig(catalog, config, (found, options) => found.create(options, call)),
    fromConfigAsync: (config: unknown, call?: AnyCall) =>
      withConfigAsync(catalog, config, call?.signal, (found, options) =>
        found.createAsync(options, call),
      ),
    checkConfig: (config: unknown) =>
      withConfig(catalog, config, (found, options) => found.check(options)).map(() => undefined),
    checkConfigAsync: (config: unknown, call: CheckConfigOptions = {}) => {
      expectKnownKeys("checkConfigAsync", call, ["signal"]);
      return withConfigAsync(catalog, config, call.signal, (found, options) =>
        found.checkAsync(options, call.signal),
      ).map(() => undefined);
    },
    has: (key: unknown) => catalog.has(key),
    keys: () => catalog.keys(),
    list: () => listEntries(catalog),
    check: () => findClashes(catalog),
    fork: () => createRegistry(new Catalog(settings, catalog)),
    typed: (): unknown => registry,
  };
  return registry;
}
