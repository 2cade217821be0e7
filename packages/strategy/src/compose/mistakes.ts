import { suggest } from "@muster/internal";
import { ValidationError, type Failure, type Path } from "@muster/result";
import { ok } from "neverthrow";
import { quote } from "../combine/quote.js";
import { strategy } from "../define/strategy.js";
import type { ProtectOptions } from "./policy.js";
import { protect, type Untyped } from "./protect.js";

/** A strategy that is never run: something to try options on, or a member that is not built yet. */
export const standIn = (): Untyped => strategy("stand-in", () => ok(undefined));

/** What is wrong with a spec, each at its path, in the order in which it was read. */
export class Mistakes {
  readonly failures: Failure[] = [];

  add(path: Path, message: string, options?: { help?: string | undefined; cause?: unknown }): void {
    this.failures.push({ path, error: new ValidationError({ message }, options) });
  }

  /** Runs one of the package's own argument checks, and records the message that it throws. */
  check(path: Path, argumentCheck: () => unknown): void {
    try {
      argumentCheck();
    } catch (thrown) {
      if (!(thrown instanceof TypeError || thrown instanceof RangeError)) throw thrown;
      this.add(path, thrown.message);
    }
  }

  /** Checks a policy by trying it, so that the rules for its values stay with the decorators. */
  checkPolicy(path: Path, policy: ProtectOptions): void {
    this.check(path, () => protect(standIn(), policy));
  }

  /** Reports the last key of `path`, which is none of `known`. Gives the one that was likely meant. */
  addUnknownKey(path: Path, known: readonly string[]): string | undefined {
    const key = String(path.at(-1));
    const nearest = suggest(key, known);
    if (nearest) this.add(path, `Unknown key ${quote(key)}. Did you mean "${nearest}"?`);
    else this.add(path, `Unknown key ${quote(key)}`, { help: `Known here: ${known.join(", ")}.` });
    return nearest;
  }

  /** Reports the last key of `path`, an option whose value is a function or the like. */
  addCodeOnly(path: Path): void {
    this.add(path, `${quote(path.at(-1))} can be given only in code, not in a spec`);
  }
}
