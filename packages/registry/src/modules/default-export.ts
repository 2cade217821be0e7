/**
 * What a loaded module exports as its default, or the module itself if it has no such export.
 * It looks twice, because importing CommonJS that was compiled from `export default` adds a level.
 */
export function defaultExportOf(loaded: unknown): unknown {
  return unwrap(unwrap(loaded));
}

/** Whether `value` is the object that holds the exports of an ES module, compiled or not. */
export function isNamespace(value: unknown): boolean {
  const object = Object(value) as Record<PropertyKey, unknown>;
  return object[Symbol.toStringTag] === "Module" || object.__esModule === true;
}

function unwrap(value: unknown): unknown {
  const object = Object(value) as { default?: unknown };
  return "default" in object ? object.default : value;
}
