import { isResult } from "@muster/internal";
import { TimeoutError, type AbortError } from "@muster/result";
import { within } from "../waiting/within.js";
import { importFailure } from "./import-failure.js";
import { LoadError } from "./load-error.js";
import type { Module } from "./modules.js";

/** Imports one module. Resolves to the error, if there is one; never rejects. */
export async function startImport([module, load]: Module): Promise<LoadError | undefined> {
  let cause: unknown;
  try {
    const loaded = await load();
    // `isErr` is not called: on a module that merely exports that name, it could do anything.
    if (!isResult(loaded) || !("error" in loaded)) return undefined;
    cause = loaded.error;
  } catch (thrown) {
    cause = thrown;
  }
  // The loaders of `findModules` and `findPlugins` make their own errors, with more exact help.
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- may be the other build's
  if (LoadError.is(cause) && cause.data.module === module) return cause;
  return importFailure(module, cause);
}

/** Waits for {@link startImport} until the deadline or the signal. */
export async function awaitImport(
  module: string,
  importing: Promise<LoadError | undefined>,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<LoadError | AbortError | undefined> {
  const ending = await within(importing, timeoutMs, signal);
  if (!TimeoutError.is(ending)) return ending;
  const help = "Look for a top-level await that never ends, or raise `timeoutMs`.";
  return new LoadError({ module, reason: "timeout" }, { cause: ending, help });
}
