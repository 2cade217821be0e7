import { HIDDEN } from "@muster/internal";

/**
 * Marks an error that the host has made, so that `toProblem` never shows it to a client: whatever its
 * status, it is about the server's config. Each error is marked, because aggregates may be flattened.
 */
export function hide<E extends Error>(error: E): E {
  return Object.defineProperty(error, HIDDEN, { value: true });
}

/** A hidden copy of a user's error. The original stays unmarked, as the user may show it to clients. */
export function hiddenCopy<E extends Error>(error: E): E {
  // Made from a real Error, because `structuredClone` and consoles treat other objects differently.
  const copy = Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error) as object) as E;
  const members: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(error);
  // A getter, such as that of `issue` or the engine's for `stack`, may work only on the original error.
  for (const [key, member] of Object.entries(members)) {
    if ("get" in member) member.get = () => error[key as keyof E];
  }
  members.stack = { value: error.stack, writable: true, configurable: true };
  return hide(Object.defineProperties(copy, members));
}
