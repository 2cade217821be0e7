import { expectKnownKeys } from "@muster/internal";
import { err, ok, type Result, type ResultAsync } from "neverthrow";
import { checkOptions, checkOptionsAsync } from "../options/check-options.js";
import { abortErrorOf } from "../waiting/aborted.js";
import type { Catalog } from "./catalog.js";
import { Registration } from "./registration.js";
import type { CheckConfigOptions } from "./registry.js";
import { withConfig, withConfigAsync } from "./tagged-config.js";

/** Does what `fromConfig` does, but stops before it would call the factory. */
export function checkConfig(catalog: Catalog, tag: string, config: unknown): Result<void, Error> {
  return withConfig(catalog, tag, config, (found, options) =>
    // For a lazy or async entry, `create` only gives the error, and builds nothing.
    found instanceof Registration && !found.isAsync ? checkOptions(found, options) : found.create(),
  ).map(() => undefined);
}

/** The same for `fromConfigAsync`. */
export function checkConfigAsync(
  catalog: Catalog,
  tag: string,
  config: unknown,
  call: CheckConfigOptions = {},
): ResultAsync<unknown, Error> {
  expectKnownKeys("checkConfigAsync", call, ["signal"]);
  const { signal } = call;
  return withConfigAsync(catalog, tag, config, signal, async (found, options) => {
    const checked = signal?.aborted ? ok() : await checkOptionsAsync(found, options);
    const error = checked.isErr() ? checked.error : abortErrorOf(signal);
    return error ? err(error) : ok();
  });
}
