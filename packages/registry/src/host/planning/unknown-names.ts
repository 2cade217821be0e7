import { suggester, type Suggest } from "@muster/internal";
import { quoteSome } from "../../keys/quote.js";
import { knownKeys, UnknownKeyError, type KnownKeys } from "../../keys/unknown-key.js";

/** Explains names that no plugin has. The index for suggestions is built on first use. */
export class UnknownNames {
  #suggest: Suggest | undefined;
  #known: KnownKeys | undefined;

  /** Both lists are sorted. `available` has the plugins that could be imported, and were not. */
  constructor(
    readonly host: string,
    readonly registered: readonly string[],
    readonly available: readonly string[],
  ) {}

  errorForConfig(name: string): UnknownKeyError {
    const error = (this.#known ??= knownKeys(this.host, this.registered, this.available)).miss(
      name,
    );
    if (!this.available.length) return error;
    const inUse = this.registered.length ? `${this.#known.help} ` : "";
    return new UnknownKeyError(error.data, {
      help: `${inUse}Available: ${quoteSome(this.available)}.`,
    });
  }

  helpForNeed(name: string): string {
    const suggestions = (this.#suggest ??= suggester([...this.registered, ...this.available]))(
      name,
    );
    return suggestions.length
      ? `Did you mean ${quoteSome(suggestions, " or ")}?`
      : "Nothing registers it. Import its file or add it to `modules`, or make the need optional.";
  }
}
