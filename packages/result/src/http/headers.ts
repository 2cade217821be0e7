import { read, readKeys } from "../inspect/read.js";
import type { Disclosure } from "../problem/disclose.js";

/** Header values by lower-case name. They are lists because cookies cannot share one line. */
export type HeaderMap = Map<string, string[]>;

/** Headers that describe a different body, such as a download that the route was about to send. */
export const BODY_HEADERS: readonly string[] = [
  "content-disposition",
  "content-encoding",
  "content-language",
  "content-length",
  "content-range",
  "etag",
  "last-modified",
  "transfer-encoding",
];

/** A refusal's headers, without those that are invalid or that describe a different body. */
export function refusalHeaders(given: unknown, status: number): HeaderMap {
  const headers: HeaderMap = new Map();
  for (const [key, values] of entriesOf(given)) {
    const name = key.toLowerCase();
    // With a 416, `Content-Range` gives the size of the resource.
    const isStale = BODY_HEADERS.includes(name) && !(status === 416 && name === "content-range");
    const lines = [values].flat().filter(isHeaderValue).map(String);
    if (isStale || lines.length === 0 || !/^[\w!#$%&'*+.^`|~-]+$/.test(name)) continue;
    headers.set(name, [...(headers.get(name) ?? []), ...lines]);
  }
  return headers;
}

/** `Retry-After` for a 429 or a 503: the longest wait that a shown error asks for, rounded up. */
export function retryHeaders(disclosure: Disclosure): HeaderMap {
  if (disclosure.status !== 429 && disclosure.status !== 503) return new Map();
  let longest = -1;
  // The loop also visits what is added to the set, each once.
  const shown = new Set([disclosure]);
  for (const { error, members = [] } of shown) {
    for (const member of members) shown.add(member.disclosure);
    const ms = read(read(error, "data"), "retryAfterMs");
    if (typeof ms === "number" && Number.isFinite(ms)) longest = Math.max(longest, ms);
  }
  // Past 1e21 a number is written with an exponent; HTTP asks clients to cope with 31 bits.
  const seconds = Math.min(Math.ceil(longest / 1000), 2 ** 31 - 1);
  return new Map(longest >= 0 ? [["retry-after", [String(seconds)]]] : []);
}

function entriesOf(headers: unknown): [string, unknown][] {
  // Not `instanceof`: some servers replace the global `Headers` with a class of their own.
  if (typeof read(headers, "entries") === "function") return [...(headers as Headers).entries()];
  return readKeys(headers).map((key) => [key, read(headers, key)]);
}

function isHeaderValue(value: unknown): boolean {
  return (
    typeof value === "number" || (typeof value === "string" && /^[\t -~\x80-\xff]*$/.test(value))
  );
}
