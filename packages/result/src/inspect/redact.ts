import { misuse } from "@muster/internal";

export const REDACTED = "[Redacted]";

/** Decides whether the value under a key, or after a name in text, must be masked. */
export type IsSecret = (key: string) => boolean;

/**
 * A name says what it holds by its last words: `dbPassword`, `x-api-key`, but not `tokenCount`.
 * `key` and `tokens` need a word before them, or `cacheKey` and `maxTokens` would count.
 */
const SECRET =
  /((pass(word|wd|phrase|code)|pwd|authorization|cookie|secret|credential|jwt|dsn|conn(ection)?[-_ ]?str(ing)?)s?|token|bearer|(api|access|refresh|auth|session)[-_ ]?tokens|(api|access|private|secret|sign(ing)?|crypt(ion|o)?|hmac|master|shared|session|auth|client|account|subscription|licen[cs]e|ssh|ssl|tls)[-_ ]?keys?)[-_ ]?(hash|value|string|header|pem|base(64)?|prod|test|live|confirm(ation)?|\d)?$/i;

/** These count only as whole words, so that `bypass` and `OAuth` do not match. */
const SHORT_SECRET = /(^|[^a-z]|db|pg)(pass|pw|auth|otp)$/i;
const SHORT_SECRET_IN_CAMEL_CASE = /[a-z](Pass|Pw|Auth|Otp)$/;

/** Whether a key is one of the usual names for a secret. */
export function isSecretKey(key: string): boolean {
  const end = key.slice(-40);
  return SECRET.test(end) || SHORT_SECRET.test(end) || SHORT_SECRET_IN_CAMEL_CASE.test(end);
}

/** For `redact: false`. It also turns off the patterns that need no name, such as URL passwords. */
export const nothingIsSecret: IsSecret = () => false;

/** The rule for the `redact` option: the usual secrets and the given keys, in any letter case. */
export function secretKeys(redact?: readonly string[] | false): IsSecret {
  if (redact === undefined) return isSecretKey;
  if (redact === false) return nothingIsSecret;
  const given: unknown = redact;
  if (!Array.isArray(given) || given.some((key) => typeof key !== "string")) {
    throw misuse("redact", "an array of keys, or false", redact);
  }
  const extra = new Set(redact.map((key) => key.toLowerCase()));
  return (key) => isSecretKey(key) || extra.has(key.toLowerCase());
}
