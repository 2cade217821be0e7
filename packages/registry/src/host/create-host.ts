import { expectFunction, expectNumber, expectSignal, misuse, notify } from "@muster/internal";
import { ResultAsync } from "neverthrow";
import { outdatedBy } from "../keys/reload.js";
import { captureSource } from "../keys/source.js";
import { listModules } from "../modules/modules.js";
import { moduleImporter } from "../modules/module-importer.js";
import { listAvailable } from "../modules/plugins.js";
import { DEFAULT_TIMEOUT_MS } from "../waiting/within.js";
import { check } from "./checking/check.js";
import type { CheckSettings } from "./checking/gather.js";
import { pluginRef, type AnyRef } from "./defining/plugin-ref.js";
import { toPlugin, type AnyDefinition, type Plugin } from "./defining/plugin.js";
import type { CheckOptions, Host, StartOptions } from "./host.js";
import { IS_CURRENT, IS_GUARDED } from "../compat/older-host.js";
import { listPlugins } from "./planning/inspect.js";
import { drawGraph } from "./planning/mermaid.js";
import type { Claims } from "./planning/plan.js";
import { toSelection } from "./planning/selection.js";
import type { HostEvent } from "./reporting/events.js";
import { WATCH, type Watch } from "./running/progress.js";
import { start } from "./running/start.js";

/** Turns on `reload`. It is a method, because another copy may have made a `global` host without it. */
export const ALLOW_RELOAD: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.allowReload");

/** The property of a host that holds its {@link HostInternals}. */
export const INTERNALS: unique symbol = /* @__PURE__ */ Symbol.for("muster.host.internals");

/** What `describeHost` and `configSchema` need from a host. */
export interface HostInternals {
  readonly claims: Claims;
  readonly toSettings: (options: CheckOptions) => CheckSettings;
}

/** A host with the members that other copies of this package use. An older host may lack them. */
export interface SharedHost extends Host {
  readonly [IS_GUARDED]?: true;
  readonly [IS_CURRENT]?: boolean;
  readonly [INTERNALS]?: HostInternals;
  readonly [ALLOW_RELOAD]?: () => void;
}

/** A new host. It holds only the registrations: each check and start has its own state. */
export function createHost(name: string): SharedHost {
  const claims = new Map<string, Plugin[]>();
  const importModules = moduleImporter(name, claims);
  let reloads = false;

  function register(key: string, definition: AnyDefinition): AnyRef {
    const plugin = toPlugin(key, definition, captureSource(register));
    const earlier = claims.get(key) ?? [];
    const outdated = reloads ? outdatedBy(plugin, earlier) : [];
    claims.set(key, earlier.filter((claim) => !outdated.includes(claim)).concat(plugin));
    return pluginRef(key);
  }

  function toSettings(options: CheckOptions): CheckSettings {
    const { modules = {}, plugins = {}, config, timeoutMs = DEFAULT_TIMEOUT_MS, signal } = options;
    expectNumber("timeoutMs", timeoutMs);
    expectSignal(signal);
    const { strict = false, onWarning } = options;
    if (typeof strict !== "boolean") throw misuse("strict", "true or false", strict);
    if (onWarning !== undefined) expectFunction("onWarning", onWarning);
    const selection = toSelection(options.only, options.replace);
    const settings = { config, timeoutMs, signal, ...selection, importModules, strict, onWarning };
    return { ...settings, modules: listModules(modules), available: listAvailable(plugins) };
  }

  const checkWith = (settings: CheckSettings) => new ResultAsync(check(name, claims, settings));

  const host: Omit<SharedHost, "~muster" | "register"> & { register: unknown } = {
    name,
    register,
    check: (options = {}) =>
      checkWith(toSettings(options)).map(({ steps }) => steps.map(({ plugin }) => plugin.key)),
    start: (options: StartOptions & { [WATCH]?: Watch } = {}) => {
      const { onEvent, [WATCH]: watch } = options;
      if (onEvent !== undefined) expectFunction("onEvent", onEvent);
      const settings = toSettings(options);
      const emit = onEvent && ((event: HostEvent) => notify(onEvent, event));
      const running = { timeoutMs: settings.timeoutMs, signal: settings.signal, emit };
      return checkWith(settings).andThen((plan) => new ResultAsync(start(plan, running, watch)));
    },
    list: () => listPlugins(claims),
    graph: () => drawGraph(listPlugins(claims)),
    [IS_GUARDED]: true,
    [IS_CURRENT]: true,
    [INTERNALS]: { claims, toSettings },
    [ALLOW_RELOAD]: () => void (reloads = true),
  };
  // Sound because `start` is given what its schema and needs produced; the brand is only a type.
  return host as SharedHost;
}
