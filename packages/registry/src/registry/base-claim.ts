import { misuse } from "@muster/internal";
import { err, type Result } from "neverthrow";
import type { Claim } from "../keys/clash.js";
import { expectKey } from "../keys/key.js";
import type { Source } from "../keys/source.js";
import type { EntryDetails } from "./definition.js";
import { AsyncOnlyError } from "./errors.js";

/** What a registration and a reservation have in common. */
export class BaseClaim implements Claim {
  readonly key: string;
  readonly aliases: readonly string[];
  readonly description: string | undefined;
  readonly override: boolean;
  readonly once: boolean;

  constructor(
    readonly registry: string,
    key: unknown,
    { aliases = [], description, override = false, once }: EntryDetails,
    readonly source: Source,
    readonly plugin?: string,
  ) {
    this.key = expectKey("key", key);
    if (!Array.isArray(aliases)) throw misuse("aliases", "an array", aliases);
    this.aliases = aliases.map((alias) => expectKey("each alias", alias));
    this.description = description;
    this.override = override;
    this.once = once === true;
  }

  /** What `create` would find wrong. Only a registration with a sync factory overrides this error. */
  check(): Result<unknown, Error> {
    return err(new AsyncOnlyError({ registry: this.registry, key: this.key }));
  }

  create(): Result<unknown, Error> {
    return this.check();
  }
}
