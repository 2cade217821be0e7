import { defineError } from "@muster/result";
import { namesDefinedTwice } from "./global.js";
import { ofPlugin, quote } from "./quote.js";
import { describeSource, fileOf, type Source } from "./source.js";

/** One registration under a name. Several claims on one name may clash. */
export interface Claim {
  readonly override: boolean;
  /** Of several claims with `once` and the same `override`, only the first counts. */
  readonly once?: boolean | undefined;
  /** The plugin that has this entry in its `entries`. */
  readonly plugin?: string | undefined;
  readonly source: Source;
}

const CLASH =
  "Rename or remove all but one. To replace the others on purpose, give exactly one of them `override: true`.";
const RAN_TWICE =
  "The file may have run twice, as a dev server does after an edit: if so, define the registry or host with `reload: true` in development.";
const TWO_COPIES = "If these are copies of one definition, give it `once: true`.";

/**
 * Several registrations claim one key, alias or plugin name. `sources` has each file and line.
 * `plugins` names the plugins whose `entries` are among them, and is absent if there are none.
 */
export class DuplicateKeyError
  extends /* @__PURE__ */ defineError("DuplicateKeyError", {
    scope: "muster",
    stack: false,
    message: (data: {
      registry: string;
      key: string;
      sources: readonly string[];
      plugins?: readonly string[];
    }) =>
      `${quote(data.key)} is registered ${data.sources.length} times in ${quote(data.registry)}: ` +
      data.sources.join(", "),
    help: CLASH,
  }) {}

/** The claims that are left after `override` and `once`. One is a winner; more are a clash. */
export function contenders<C extends Claim>(claims: readonly C[]): readonly C[] {
  if (claims.length < 2) return claims;
  const overrides = claims.filter((claim) => claim.override);
  const kept = overrides.length ? overrides : claims;
  const firstCopy = kept.find((claim) => claim.once);
  return kept.filter((claim) => !claim.once || claim === firstCopy);
}

/** The error for a clash, the same in whatever order the claims came. */
export function clash(
  registry: string,
  key: string,
  claims: readonly Claim[],
  help = CLASH,
): DuplicateKeyError {
  const sources = claims.map(({ source, plugin }) => describeSource(source) + ofPlugin(plugin));
  const plugins = [...new Set(claims.flatMap(({ plugin }) => plugin ?? []))].sort();
  const data = { registry, key, sources: sources.sort() };
  if (plugins.length) return new DuplicateKeyError({ ...data, plugins }, { help });

  const files = claims.flatMap(({ source }) => fileOf(source) ?? []);
  if (new Set(files).size < files.length) help += ` ${RAN_TWICE}`;
  if (namesDefinedTwice().has(registry)) help += ` ${TWO_COPIES}`;
  return new DuplicateKeyError(data, { help });
}
