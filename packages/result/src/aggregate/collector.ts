import { expectCount, misuse } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { OmittedError } from "../errors/built-in.js";
import { nest, weightOf, type Failure, type Path } from "../inspect/failure.js";
import { MultiError, multiErrorOf, type Leaf } from "../errors/multi-error.js";

/** The options of a `Collector`. */
export interface CollectorOptions {
  /** How many errors to keep, and how many warnings; from 0 to `Infinity`. Default 1,000. */
  maxErrors?: number | undefined;
}

/**
 * Gathers errors in a loop or a stream, where there may be millions. After `maxErrors` it only
 * counts, so its memory stops growing.
 *
 * @example
 * const problems = new Collector<BadCell>();
 * problems.add(new BadCell(), ["rows", 3]);
 * problems.finish(rows); // Err(MultiError), failures: [{ path: ["rows", 3], error }]
 */
export class Collector<E = unknown, Warning = unknown> {
  readonly #maxErrors: number;
  readonly #kept: Failure[] = [];
  readonly #warned: Failure[] = [];
  #omitted = 0;

  constructor({ maxErrors = 1000 }: CollectorOptions = {}) {
    expectCount("maxErrors", maxErrors, 0);
    this.#maxErrors = maxErrors;
  }

  /** The errors so far, kept or not. */
  get count(): number {
    return this.#kept.length + this.#omitted;
  }

  /** The first `maxErrors` warnings. Later ones are dropped. */
  get warnings(): Failure<Leaf<Warning>>[] {
    // Only `warn` adds to the list, and it flattens any `MultiError`.
    return this.#warned.slice() as Failure<Leaf<Warning>>[];
  }

  /** Adds an error. For a `MultiError`, adds each of its failures under `path`. */
  add(error: E | MultiError<E | OmittedError>, path: Path = []): void {
    for (const leaf of leavesOf(error, path)) {
      if (this.#kept.length < this.#maxErrors && !OmittedError.is(leaf.error)) {
        this.#kept.push(nest(path, undefined, leaf));
      } else {
        this.#omitted += weightOf(leaf.error);
      }
    }
  }

  /** Adds a warning, which never fails the result. */
  warn(warning: Warning | MultiError<Warning>, path: Path = []): void {
    for (const leaf of leavesOf(warning, path)) {
      if (this.#warned.length < this.#maxErrors) this.#warned.push(nest(path, undefined, leaf));
    }
  }

  /** Ok with `value` if there are no errors. Otherwise the errors, then an `OmittedError` for those not kept. */
  finish(): Result<void, MultiError<Leaf<E> | OmittedError>>;
  finish<T>(value: T): Result<T, MultiError<Leaf<E> | OmittedError>>;
  finish(value?: unknown): Result<unknown, unknown> {
    const count = this.#omitted;
    const rest = count > 0 ? [{ path: [], error: new OmittedError({ count }) }] : [];
    const error = multiErrorOf([...this.#kept, ...rest]);
    return error ? err(error) : ok(value);
  }
}

function leavesOf(error: unknown, path: unknown): readonly Failure[] {
  if (!Array.isArray(path)) throw misuse("path", "an array of keys", path);
  return MultiError.is(error) ? error.failures : [{ path: [], error }];
}
