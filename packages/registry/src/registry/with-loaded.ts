import { err, type Result } from "neverthrow";
import type { Catalog } from "./catalog.js";
import { Registration } from "./registration.js";

/** Calls `use` with the registration of a key. For a lazy key, it first imports the module. */
export async function withLoaded<T>(
  catalog: Catalog,
  key: unknown,
  signal: AbortSignal | undefined,
  use: (found: Registration) => Promise<Result<T, Error>>,
): Promise<Result<T, Error>> {
  const found = catalog.find(key);
  if (!found) return err(catalog.explain(key));
  if (found instanceof Registration) return use(found);
  const error = await found.load(signal);
  if (error) return err(error);
  const registered = catalog.registrationsOf(found.key);
  if (registered.length > 1) return err(catalog.clashOf(found.key, registered));
  return registered[0] ? use(registered[0]) : err(found.notRegistered());
}
