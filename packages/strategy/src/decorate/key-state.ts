// Lets `perKey` learn which limits and breakers its `make` has built, however they are wrapped.

/** Says whether a limit or a breaker remembers something that a new one would not. */
export type IsInUse = () => boolean;

/** Global, since `perKey` and the limit may come from two copies of the package. */
const COLLECTED = /* @__PURE__ */ Symbol.for("muster.strategy.key-state");
type Collector = { [COLLECTED]?: IsInUse[] | undefined };

/** Called by whatever has such state, as it is built. Outside `collectState` it does nothing. */
export function declareState(isInUse: IsInUse): void {
  (globalThis as Collector)[COLLECTED]?.push(isInUse);
}

/** Calls `build`, and also gives the way to ask whether any state declared in it is in use. */
export function collectState<T>(build: () => T): [built: T, isInUse: IsInUse] {
  const collector = globalThis as Collector;
  const outer = collector[COLLECTED];
  const declared: IsInUse[] = (collector[COLLECTED] = []);
  try {
    return [build(), () => declared.some((isInUse) => isInUse())];
  } finally {
    collector[COLLECTED] = outer;
  }
}
