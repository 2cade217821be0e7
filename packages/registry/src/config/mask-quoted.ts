import type { Path } from "@muster/result";

// These words come before a value in valibot's, arktype's and most other messages.
/** Text or an object may be escaped or cut short, so everything from its first character on is masked. */
const QUOTED = /(?<=\b(?:received|was|got):? )["'[{].*/is;
const BARE = /(?<=\b(?:received|was|got):? )(?:-?\d(?:[\w.+-]*\w)?|true\b|false\b)/gi;

/** A schema's message without the values that it quotes. It may still quote one of these keys. */
export function maskQuoted(message: string, keys: Path = []): string {
  const masked = message.replace(QUOTED, (quoted) => {
    // A strict schema refuses a misspelt key with the same words.
    if (keys.some((key) => quoted === JSON.stringify(key))) return quoted;
    return quoted.endsWith(")") ? "…)" : "…";
  });
  return masked.replace(BARE, "…");
}
