// The usual ways to write a date or a time: what the format "any" tries, and what hints propose.
import { orThrow } from "@muster/result";
import { fallback, strategy } from "@muster/strategy";
import { err, ok } from "neverthrow";
import { readIso, type MomentKind } from "./moment.js";
import { strptime, type MomentReader } from "./strptime.js";

const withEachSeparator = (...patterns: string[]): string[] =>
  patterns.flatMap((pattern) => ["-", "/", "."].map((to) => pattern.replaceAll("/", to)));

const DATES = [
  ...withEachSeparator("%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y"),
  ...["%Y%m%d", "%d %b %Y", "%d-%b-%Y", "%b %d, %Y", "%b %d %Y", "%a, %d %b %Y"],
];
const CLOCKS = ["%H:%M:%S", "%H:%M:%S.%f", "%H:%M"];
const TIMES = [
  ...["", "%z", " %z", " %Z"].flatMap((zone) => CLOCKS.map((clock) => clock + zone)),
  ...["%I:%M %p", "%I:%M:%S %p", "%I:%M%p"],
];
const timed = (dates: string[]): string[] =>
  ["%Y-%m-%dT", ...dates.map((date) => `${date} `)].flatMap((date) => TIMES.map((t) => date + t));

/** These leave the century to a guess, so only a pattern in the schema accepts them. */
const SHORT_DATES = [...withEachSeparator("%d/%m/%y", "%m/%d/%y"), "%d-%b-%y"];

const SAFE = { date: DATES, time: TIMES, datetime: timed(DATES) };
const ALL_DATES = [...DATES, ...SHORT_DATES];
const ALL_DATETIMES = timed(ALL_DATES);

const readers = new Map<string, MomentReader>();

/** Compiled on first use, since most files need none of the hundreds. */
function readerOf(kind: MomentKind, pattern: string): MomentReader {
  const reader = readers.get(kind + pattern) ?? orThrow(strptime(kind, pattern));
  readers.set(kind + pattern, reader);
  return reader;
}

/** Reads the first spelling that fits, unless day and month could be the other way round. */
export function anySpelling(kind: MomentKind): MomentReader {
  const iso = strategy("iso", (text: string) => {
    const value = readIso(kind, text);
    return value === undefined ? err("no match" as const) : ok(value);
  });
  const others = SAFE[kind].map((pattern) => {
    const swapped = pattern.replace(/^(%[dm])(.)(%[dm])/, "$3$2$1");
    const [own, rival] = [readerOf(kind, pattern), readerOf(kind, swapped)];
    return strategy(pattern, (text: string) => {
      const value = own(text);
      if (value === undefined) return err("no match" as const);
      return (rival(text) ?? value) === value ? ok(value) : err("ambiguous" as const);
    });
  });
  const first = fallback([iso, ...others], { shouldContinue: (why) => why === "no match" });
  return (text) => first.run(text).unwrapOr(undefined);
}

/** Names the formats that would accept a text. */
export function proposeFormat(kind: MomentKind, text: string): string | undefined {
  if (kind !== "time" && /^\d{5}(?:\.\d+)?$/.test(text)) {
    return "It looks like a spreadsheet's day number: format the column as dates and save again";
  }
  const dates = text.includes(":") ? ALL_DATETIMES : ALL_DATES;
  const fits = (kind === "time" ? TIMES : dates).filter((each) => readerOf(kind, each)(text));
  if (fits.length === 0) return undefined;
  const advice = `set "format": ${fits.map((pattern) => `"${pattern}"`).join(" or ")}`;
  const isAmbiguous = new Set(fits.map((pattern) => readerOf(kind, pattern)(text))).size > 1;
  return isAmbiguous
    ? `It could be day-first or month-first: ${advice}`
    : `To accept it, ${advice}`;
}
