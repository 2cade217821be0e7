import { expectFunction, expectNumber } from "@muster/internal";
import type { AbortError } from "@muster/result";
import type { Key } from "../keys/key.js";
import { quote } from "../keys/quote.js";
import { SECOND_COPY_CURE } from "../keys/second-copy.js";
import type { Source } from "../keys/source.js";
import { awaitImport, startImport } from "../modules/import-module.js";
import { LoadError } from "../modules/load-error.js";
import type { Module } from "../modules/modules.js";
import { abortErrorOf } from "../waiting/aborted.js";
import { DEFAULT_TIMEOUT_MS } from "../waiting/within.js";
import { BaseClaim } from "./base-claim.js";

/** The options of `registry.lazy`. */
export interface LazyOptions {
  /** The key's only aliases. Those in the module are ignored, since they are unknown until it loads. */
  aliases?: readonly Key[] | undefined;
  /** Text for `list`, which is there before the module has loaded. */
  description?: string | undefined;
  /** Ignores this call if another with `once` has reserved the key, as for `register`. Default false. */
  once?: boolean | undefined;
  /** How long a caller waits for the import, from 0 to `Infinity`. Default 10,000. */
  timeoutMs?: number | undefined;
}

/** One lazy key: imports the module that will register it. */
export class Reservation extends BaseClaim {
  readonly #module: Module;
  readonly #timeoutMs: number;
  #importing: Promise<LoadError | undefined> | undefined;
  #isImported = false;

  constructor(
    registry: string,
    key: unknown,
    module: Module,
    { aliases, description, once, timeoutMs = DEFAULT_TIMEOUT_MS }: LazyOptions,
    source: Source,
  ) {
    super(registry, key, { aliases, description, once }, source);
    expectFunction("load", module[1]);
    expectNumber("timeoutMs", timeoutMs);
    this.#module = module;
    this.#timeoutMs = timeoutMs;
  }

  /** Callers share one import, each with a deadline and signal of its own. A failure is forgotten. */
  async load(signal: AbortSignal | undefined): Promise<LoadError | AbortError | undefined> {
    if (this.#isImported || signal?.aborted) return abortErrorOf(signal);
    this.#importing ??= startImport(this.#module).then((failure) => {
      this.#isImported ||= !failure;
      this.#importing = undefined;
      return failure;
    });
    const error = await awaitImport(this.#module[0], this.#importing, this.#timeoutMs, signal);
    // An import that hangs is forgotten too, so the next call tries again.
    if (LoadError.is(error)) this.#importing = undefined;
    return error;
  }

  /** The error for a module that loaded but did not register its key. */
  notRegistered(): LoadError {
    const help =
      `It must call register(${quote(this.key)}, …) on ${quote(this.registry)} as it loads. ` +
      `If it does, it registered with a second copy. ${SECOND_COPY_CURE}`;
    return new LoadError({ module: this.#module[0], reason: "not-registered" }, { help });
  }
}

export function isReservation(claim: unknown): claim is Reservation {
  return claim instanceof Reservation;
}
