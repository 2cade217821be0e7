export { findModules, type FindModulesOptions } from "./discovery/find-modules.js";
