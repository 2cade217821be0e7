/**
 * The one value of this kind and name in the process, made on first use. Every copy of this package
 * uses it, so the version in the symbol must change whenever older copies could not use the value.
 */
export function sharedGlobally<T>(kind: string, name: string, make: () => T): T {
  // Sound while only this function writes under these symbols, with one type for each kind.
  const scope = globalThis as Record<symbol, Map<string, T> | undefined>;
  const shared = (scope[Symbol.for(`muster.${kind}.v1`)] ??= new Map<string, T>());
  const value = shared.get(name) ?? make();
  shared.set(name, value);
  return value;
}

/** Like {@link sharedGlobally}, for a registry or a host. It notes when a name is defined again. */
export function defineGlobally<T>(kind: string, name: string, make: () => T): T {
  let made: T | undefined;
  const value = sharedGlobally(kind, name, () => (made = make()));
  if (value !== made) namesDefinedTwice().add(name);
  return value;
}

/** The global registries and hosts that more than one copy of a module has defined. */
export function namesDefinedTwice(): Set<string> {
  return sharedGlobally("definedTwice", "names", () => new Set<string>());
}
