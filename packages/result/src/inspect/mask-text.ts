import { clip, LONGEST_TEXT } from "./clip.js";
import { isSecretKey, nothingIsSecret, REDACTED, type IsSecret } from "./redact.js";
import { SECRET_PATTERNS, URL_AFTER_USER, type SecretPattern } from "./secret-patterns.js";

/** True of every text that a pattern could match. Most texts fail it, which saves trying them all. */
const MAY_HOLD_SECRET =
  /:\/\/[^/]|=|\r|["']\s*:|[{,]\s*[\w.-]+:|(?:-\w+|tion|kie|params):|\B-[-Hu]|path ["`]|row contains /i;

/** A host whose path or query has an `@` of its own: `@host/@scope`, `@host/users/a@b`, `@host/?to=a@b`. */
const HOST_BEFORE_ANOTHER_AT = /@[\w.:-]+\/(?:[^@/]*\/[^@]*|[^@=]*=[^@]*)?@/;

/**
 * `text` clipped to `length`, with the secrets that the patterns find masked. Pass the whole text:
 * clipping or escaping it first can hide a secret from the patterns.
 *
 * @example
 * maskText("Cannot reach postgres://app:pw#1@db/app"); // …postgres://app:[Redacted]@db/app
 */
export function maskText(
  text: string,
  length = LONGEST_TEXT,
  isSecret: IsSecret = isSecretKey,
): string {
  // Some secrets are known only by what follows them, so the patterns see past the final cut.
  let masked = clip(text, length + 500);
  if (isSecret !== nothingIsSecret && MAY_HOLD_SECRET.test(masked)) {
    masked = masked.replace(URL_AFTER_USER, maskUrlPassword);
    for (const pattern of SECRET_PATTERNS) masked = maskMatches(masked, pattern, isSecret);
  }
  return clip(masked, length);
}

/** Only a secret's value is skipped. Any other value may hold names, as `next="/?token=…"` does. */
function maskMatches(text: string, [before, value]: SecretPattern, isSecret: IsSecret): string {
  let masked = "";
  let end = (before.lastIndex = 0);
  for (let start; (start = before.exec(text));) {
    value.lastIndex = before.lastIndex;
    const secret = (!start[1] || isSecret(start[1])) && value.exec(text);
    if (!secret) continue;
    masked += text.slice(end, secret.index) + secret.slice(1).join("") + REDACTED;
    end = before.lastIndex = value.lastIndex;
  }
  return masked + text.slice(end);
}

function maskUrlPassword(url: string, start: string, rest: string): string {
  // The `@` of `node:20@sha256:…` begins an image's digest, not a host.
  const address = rest.replace(/@sha\d+:.*/, "");
  // Clipping may have removed the `@`.
  if (address.endsWith("…") && !/@[\w.:-]+\//.test(address)) return `${start}${REDACTED}…`;
  const host = HOST_BEFORE_ANOTHER_AT.exec(address)?.index ?? address.lastIndexOf("@");
  return host > 0 ? start + REDACTED + rest.slice(host) : url;
}
