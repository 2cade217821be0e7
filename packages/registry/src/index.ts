export { defineRegistry, type RegistryOptions } from "./registry/define-registry.js";
export { AsyncOnlyError, CreateError } from "./registry/errors.js";
export type {
  AsyncDefinition,
  Definition,
  Factory,
  FactoryCall,
  SingletonDetails,
  TransientDetails,
} from "./registry/definition.js";
export type { AsyncCall, Call } from "./registry/entry.js";
export type { AsyncEntry, Entry, EntryTypes, PluginEntry } from "./registry/entry.js";
export type {
  CheckConfigOptions,
  EntryInfo,
  Provider,
  Registry,
  TypedRegistry,
} from "./registry/registry.js";
export type { ConfigOf } from "./registry/typed.js";
export type { LazyOptions } from "./registry/reservation.js";

export { DuplicateKeyError } from "./keys/clash.js";
export { UnknownKeyError } from "./keys/unknown-key.js";
export type { Key } from "./keys/key.js";
export type { NoOptions, OptionsError } from "./options/check-options.js";

export { LoadError, type LoadReason } from "./modules/load-error.js";
export { loadModules, type LoadModulesOptions } from "./modules/load-modules.js";
export type { Modules } from "./modules/modules.js";
export type { AvailablePlugin, PluginList, Plugins } from "./modules/plugins.js";

export { namedLayer } from "./config/named/named-layer.js";
export { asyncLayer } from "./config/async/async-layer.js";
export { envLayer, type Env, type EnvLayerOptions } from "./config/variables/env-layer.js";
export { defineHost, type HostOptions } from "./host/define-host.js";
export { definePlugin } from "./host/defining/define-plugin.js";
export {
  extensionPoint,
  type Contribution,
  type ExtensionPoint,
  type ExtensionPointOptions,
} from "./host/defining/extension-point.js";
export { standIn, type StandIn } from "./host/defining/stand-in.js";
export {
  CrashError,
  CycleError,
  MissingPluginError,
  StartError,
  StopError,
} from "./host/reporting/errors.js";
export { pluginRef, type PluginRef } from "./host/defining/plugin-ref.js";
export type { App, PluginStatus, StopOptions } from "./host/running/app.js";
export type { Config, ConfigLayer } from "./config/config.js";
export type { CheckError, HostError } from "./host/reporting/errors.js";
export type { HostEvent } from "./host/reporting/events.js";
export type { CheckOptions, Host, StartOptions } from "./host/host.js";
export type { PluginInfo } from "./host/planning/inspect.js";
export type { PluginState } from "./host/running/instance.js";
export type {
  ExtendOptions,
  PluginContext,
  PrepareContext,
  StartContext,
} from "./host/defining/context.js";
export type { PluginDefinition, PluginSpec } from "./host/defining/definition.js";

export { configSchema, type ConfigSchemaOptions } from "./describe/config-schema.js";
export {
  describeHost,
  type HostDescription,
  type PluginDescription,
} from "./describe/describe-host.js";
export type { SettingDescription } from "./describe/describe-settings.js";
export type { JsonSchema } from "./describe/schema-writer.js";
