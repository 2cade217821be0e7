import { expectSignal } from "@muster/internal";
import { MultiError, UnexpectedError, ValidationError, type Path } from "@muster/result";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import { isKey, type Key } from "../keys/key.js";
import { quote } from "../keys/quote.js";
import { describeKind } from "../options/describe-kind.js";
import type { AnyClaim, Catalog } from "./catalog.js";
import type { Registration } from "./registration.js";

/** Calls `use` with the entry that a config names, and its options. Every failure gets a path in the config. */
export function withConfig(
  catalog: Catalog,
  config: unknown,
  use: (found: AnyClaim, options: object) => Result<unknown, Error>,
): Result<unknown, Error> {
  return readTagged(catalog, config)
    .andThen(([key, options]) => {
      const found = catalog.find(key);
      return found ? use(found, options) : err(catalog.explain(key));
    })
    .mapErr((error) => placeInConfig(catalog, error));
}

/** Like {@link withConfig}, and imports the module of a lazy key. */
export function withConfigAsync(
  catalog: Catalog,
  config: unknown,
  signal: AbortSignal | undefined,
  use: (found: Registration, options: object) => Promise<Result<unknown, Error>>,
): ResultAsync<unknown, Error> {
  expectSignal(signal);
  return readTagged(catalog, config)
    .asyncAndThen(
      ([key, options]) =>
        new ResultAsync(catalog.withLoaded(key, signal, (found) => use(found, options))),
    )
    .mapErr((error) => placeInConfig(catalog, error));
}

/** Splits `{ type: "csv", delimiter: ";" }` into the key and the options, changing neither. */
function readTagged(catalog: Catalog, config: unknown): Result<[Key, object], Error> {
  const { name, tag } = catalog.settings;
  const refuse = (path: Path, expected: string, got: unknown): Result<never, Error> => {
    const message = `Expected ${expected} an entry of ${quote(name)}, got ${describeKind(got)}`;
    const error = new ValidationError({ message }, { help: catalog.knownKeys().help });
    return err(new MultiError([{ path, error }]));
  };
  try {
    if (typeof config !== "object" || config === null || Array.isArray(config)) {
      return refuse([], `an object whose ${quote(tag)} names`, config);
    }
    const { [tag]: key, ...options } = config as Record<string, unknown>;
    return isKey(key) ? ok([key, options]) : refuse([tag], `${quote(tag)} to name`, key);
  } catch (cause) {
    return err(new MultiError([{ path: [], error: new UnexpectedError({ cause }) }]));
  }
}

/** Gives an error about the key the path of the tag, and any other error the path of the config. */
function placeInConfig(catalog: Catalog, error: Error): MultiError<Error> {
  const isAboutKey = !["MultiError", "CreateError", "AbortError"].includes(error.name);
  return new MultiError([{ path: isAboutKey ? [catalog.settings.tag] : [], error }]);
}
