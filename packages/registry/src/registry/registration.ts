import {
  expectFunction,
  expectSchema,
  ignoreRejection,
  isResult,
  isThenable,
  misuse,
} from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import type { Source } from "../keys/source.js";
import { checkOptions, checkOptionsAsync, NO_OPTIONS } from "../options/check-options.js";
import { abortBehind, abortErrorOf } from "../waiting/aborted.js";
import { errorOfThrow, settle, toOutcome, type Outcome } from "../waiting/settle.js";
import type { AnyCall, AnyDefinition, AnyFactory } from "./definition.js";
import { CreateError } from "./errors.js";
import { BaseClaim } from "./base-claim.js";

const NO_CALL: AnyCall = /* @__PURE__ */ Object.freeze({ context: undefined });

/** One `register` call: checks options, runs the factory and keeps a singleton. */
export class Registration extends BaseClaim {
  readonly schema: StandardSchema | undefined;
  readonly isAsync: boolean;
  readonly #factory: AnyFactory;
  /** The `this` of a definition's method. The factory is not bound to it, because the engine cannot inline a bound function. */
  readonly #receiver: object | undefined;

  constructor(
    registry: string,
    key: unknown,
    given: AnyDefinition | AnyFactory,
    source: Source,
    plugin?: string,
  ) {
    if (Object(given) !== given) throw misuse("definition", "a factory or an object", given);
    const definition = typeof given === "function" ? { create: given } : given;
    super(registry, key, definition, source, plugin);
    const { options, singleton, create, createAsync } = definition;
    if (create && createAsync) throw new TypeError("Expected create or createAsync, got both");
    if (singleton && options) throw new TypeError("Expected a singleton to have no options schema");
    if (options !== undefined) expectSchema("options", options);
    // Checked on the next line.
    const method = (createAsync ?? create) as AnyFactory;
    expectFunction(createAsync ? "createAsync" : "create", method);
    this.#receiver = method === given ? undefined : given;
    this.schema = options;
    this.isAsync = !!createAsync;
    this.#factory = singleton
      ? (createAsync ? shareAsync : share)(method.bind(this.#receiver))
      : method;
  }

  override check(options?: unknown): Result<unknown, Error> {
    return this.isAsync ? super.check() : checkOptions(this, options);
  }

  override create(options?: unknown, call: AnyCall = NO_CALL): Result<unknown, Error> {
    // The most common call has nothing to check. This saves two objects and a loop over keys.
    if (options === undefined && !this.schema && !this.isAsync)
      return this.#build(NO_OPTIONS, call);
    const checked = this.check(options);
    return checked.isOk() ? this.#build(checked.value, call) : checked;
  }

  /** Checks the options and then calls `use`, unless `signal` has fired by then. */
  async checkAsync(
    options: unknown,
    signal: AbortSignal | undefined,
    use: (checked: unknown) => Result<unknown, Error> | Promise<Result<unknown, Error>> = ok,
  ): Promise<Result<unknown, Error>> {
    const checked = signal?.aborted ? ok() : await checkOptionsAsync(this, options);
    if (checked.isErr()) return checked;
    const aborted = abortErrorOf(signal);
    return aborted ? err(aborted) : use(checked.value);
  }

  createAsync(options: unknown, call: AnyCall = NO_CALL): Promise<Result<unknown, Error>> {
    return this.checkAsync(options, call.signal, async (checked) => {
      if (!this.isAsync) return this.#build(checked, call);
      const outcome = await settle(() => this.#factory.call(this.#receiver, checked, call));
      return outcome.mapErr((cause) => abortBehind(cause, call.signal) ?? this.#failure(cause));
    });
  }

  #build(options: unknown, call: AnyCall): Result<unknown, CreateError> {
    try {
      const made = this.#factory.call(this.#receiver, options, call);
      // Tested here first, so that the usual case is small enough for the engine to inline.
      if (!isThenable(made) && !isResult(made)) return ok(made);
      const outcome = toSyncOutcome(made);
      return outcome.isOk() ? ok(outcome.value) : err(this.#failure(outcome.error));
    } catch (thrown) {
      return err(this.#failure(errorOfThrow(thrown)));
    }
  }

  #failure(cause: unknown): CreateError {
    const { registry, key, plugin } = this;
    return new CreateError({ registry, key, ...(plugin && { plugin }) }, { cause });
  }
}

function toSyncOutcome(made: unknown): Outcome {
  if (!isThenable(made)) return toOutcome(made);
  ignoreRejection(made);
  throw new TypeError("The factory returned a promise: declare it as createAsync instead");
}

/** Remembers the first success. */
function share(factory: () => unknown): AnyFactory {
  let built: Outcome | undefined;
  return () => (built?.isOk() ? built : (built = toSyncOutcome(factory())));
}

/** Remembers the first success, and lets callers share a build that is running. */
function shareAsync(factory: () => unknown): AnyFactory {
  let building: Promise<Outcome> | undefined;
  return () =>
    (building ??= settle(factory).then((outcome) => {
      if (outcome.isErr()) building = undefined;
      return outcome;
    }));
}
