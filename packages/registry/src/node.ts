export { fileLayer, type FileLayerOptions } from "./config/files/file-layer.js";
export { findModules, type FindModulesOptions } from "./discovery/find-modules.js";
export {
  serverCloser,
  type HttpServer,
  type ServerCloserOptions,
} from "./service/server-closer.js";
export type { RunError } from "./service/reporter.js";
export { runHost, type RunHostOptions } from "./service/run-host.js";
