import type { Draft } from "../draft.js";
import { addReview } from "../sources.js";
import type { Env } from "../variables/env.js";
import type { Locate } from "../write.js";
import { addPosition } from "./add-position.js";
import type { Parsed } from "./parsed.js";
import { addExpanded, warnOfPlaceholders } from "./placeholders.js";

/** A parsed file, ready to be added to a draft. */
export interface FileContent extends Parsed {
  readonly source: string;
  /** Its paths start with a plugin's name. */
  readonly locate: Locate;
  readonly env: Env | undefined;
}

/** Adds a file plugin by plugin. Gives the `locate` of each, by which its writes can be known. */
export function addFile(draft: Draft, { values, source, locate, env }: FileContent): Set<Locate> {
  const locates = new Set<Locate>();
  for (const [plugin, value] of Object.entries(values)) {
    const inPlugin: Locate = (path, part) => locate([plugin, ...path], part);
    locates.add(inPlugin);
    if (!env) draft.add({ [plugin]: value }, source, source, inPlugin);
    else {
      const write = { source, path: [], value, locate: inPlugin };
      draft.guard([plugin], () => addExpanded(draft, plugin, write, env), source);
    }
  }
  addReview(draft, { explain: addPosition }, "positions");
  if (!env) addReview(draft, { warn: (plugin) => warnOfPlaceholders(draft, plugin, locates) });
  return locates;
}
