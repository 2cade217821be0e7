import { isError, read, readKeys } from "../inspect/read.js";
import { isSecretKey } from "../inspect/redact.js";
import { formatPath } from "./format-path.js";
import { lacksMessage } from "./headline.js";
import type { DrawState } from "./layout.js";
import { childBlock, labelled, line } from "./tree.js";

/**
 * The lines for the Errors in the fields of an object such as `{ type: "Db", error }`. This is the
 * small form of `heldLines` for `stack` and the console, which every bundle includes.
 */
export function fieldLines(holder: unknown, state: DrawState): string[] {
  const keys = lacksMessage(holder) ? readKeys(holder).slice(0, 100) : [];
  return keys.flatMap((key) => {
    const held = read(holder, key);
    if (!isError(held) || held === read(holder, "cause") || isSecretKey(key)) return [];
    return labelled(line(state, formatPath([key])), childBlock(held, state), state);
  });
}
