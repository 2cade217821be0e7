export type { FileLayerOptions } from "./config/files/config-file.js";
export { fileLayer } from "./config/files/file-layer.js";
export { findModules, type FindModulesOptions } from "./discovery/find-modules.js";
export { findPlugins, type FindPluginsOptions } from "./discovery/find-plugins.js";
export type { Peer } from "./discovery/peer.js";
export {
  serverCloser,
  type HttpServer,
  type ServerCloserOptions,
} from "./service/server-closer.js";
export type { RunError } from "./service/reporter.js";
export { runHost, type RunHostOptions } from "./service/run-host.js";
