import { suggest } from "@muster/internal";
import { ValidationError, type Failure, type Path } from "@muster/result";
import { quote } from "../combine/quote.js";

/** What is wrong with a spec, each at its path, in the order in which it was read. */
export class Mistakes {
  readonly failures: Failure[] = [];

  add(path: Path, message: string, help?: string): void {
    this.failures.push({ path, error: new ValidationError({ message }, { help }) });
  }

  addUnreadable(path: Path, cause: unknown): void {
    const error = new ValidationError(
      { message: "Reading this part of the spec threw" },
      { cause },
    );
    this.failures.push({ path, error });
  }

  /** Runs one of the package's own argument checks, and records its message. True if it passed. */
  check(path: Path, argumentCheck: () => unknown): boolean {
    const message = messageFrom(argumentCheck);
    if (message !== undefined) this.add(path, message);
    return message === undefined;
  }

  /** Reports the last key of `path`, which is none of `known`. Gives the one that was likely meant. */
  addUnknownKey(path: Path, known: readonly string[]): string | undefined {
    const key = String(path.at(-1));
    const nearest = suggest(key, known);
    if (nearest) this.add(path, `Unknown key ${quote(key)}. Did you mean "${nearest}"?`);
    else this.add(path, `Unknown key ${quote(key)}`, `Known here: ${known.join(", ")}.`);
    return nearest;
  }

  /** Reports the last key of `path`, an option whose value is a function or the like. */
  addCodeOnly(path: Path): void {
    this.add(path, `${quote(path.at(-1))} can be given only in code, not in a spec`);
  }
}

/** The message of the error that an argument check throws, if it throws. */
export function messageFrom(argumentCheck: () => unknown): string | undefined {
  try {
    argumentCheck();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof TypeError || thrown instanceof RangeError) return thrown.message;
    throw thrown;
  }
}
