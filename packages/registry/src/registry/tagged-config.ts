import { expectKnownKeys, expectSignal } from "@muster/internal";
import { MultiError, UnexpectedError, ValidationError, type Path } from "@muster/result";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import { isKey, type Key } from "../keys/key.js";
import { quote } from "../keys/quote.js";
import { checkOptions, checkOptionsAsync, type OptionsError } from "../options/check-options.js";
import { describeKind } from "../options/describe-kind.js";
import { abortErrorOf } from "../waiting/aborted.js";
import type { Catalog } from "./catalog.js";
import type { AnyClaim } from "./claim-table.js";
import { Registration } from "./registration.js";
import type { CheckConfigOptions } from "./registry.js";
import { withLoaded } from "./with-loaded.js";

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

/** Calls `use` with the entry that a config names, and its options. Every failure gets a path in the config. */
export function withConfig(
  catalog: Catalog,
  tag: string,
  config: unknown,
  use: (found: AnyClaim, options: object) => Result<unknown, Error>,
): Result<unknown, Error> {
  return readTagged(catalog, tag, config)
    .andThen(({ key, options }) => {
      const found = catalog.find(key);
      return found ? use(found, options) : err(catalog.explain(key));
    })
    .mapErr((error) => placeInConfig(tag, error));
}

/** Like {@link withConfig}, and imports the module of a lazy key. */
export function withConfigAsync(
  catalog: Catalog,
  tag: string,
  config: unknown,
  signal: AbortSignal | undefined,
  use: (found: Registration, options: object) => Promise<Result<unknown, Error>>,
): ResultAsync<unknown, Error> {
  expectSignal(signal);
  return readTagged(catalog, tag, config)
    .asyncAndThen(
      ({ key, options }) =>
        new ResultAsync(withLoaded(catalog, key, signal, (found) => use(found, options))),
    )
    .mapErr((error) => placeInConfig(tag, error));
}

/** Splits `{ type: "csv", delimiter: ";" }` into the key and the options, changing neither. */
function readTagged(
  catalog: Catalog,
  tag: string,
  config: unknown,
): Result<{ key: Key; options: object }, OptionsError> {
  const refuse = (path: Path, expected: string, got: unknown): Result<never, OptionsError> => {
    const message = `Expected ${expected} an entry of ${quote(catalog.name)}, got ${describeKind(got)}`;
    const error = new ValidationError({ message }, { help: catalog.knownKeys().help });
    return err(new MultiError([{ path, error }]));
  };
  try {
    if (typeof config !== "object" || config === null || Array.isArray(config)) {
      return refuse([], `an object whose ${quote(tag)} names`, config);
    }
    const { [tag]: key, ...options } = config as Record<string, unknown>;
    return isKey(key) ? ok({ key, options }) : refuse([tag], `${quote(tag)} to name`, key);
  } catch (cause) {
    return err(new MultiError([{ path: [], error: new UnexpectedError({ cause }) }]));
  }
}

/** Gives an error about the key the path of the tag, and any other error the path of the config. */
function placeInConfig(tag: string, error: Error): MultiError<Error> {
  const isAboutKey = !["MultiError", "CreateError", "AbortError"].includes(error.name);
  return new MultiError([{ path: isAboutKey ? [tag] : [], error }]);
}
