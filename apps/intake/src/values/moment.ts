// Dates and times are kept as ISO 8601 text. A `Date` would drop the offset and the microseconds,
// and would make the result depend on the machine's time zone.
import { parseISO } from "date-fns/parseISO";

export type MomentKind = "date" | "time" | "datetime";

const DAY = String.raw`(?!02-3|(?:0[469]|11)-31)(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const DATE = String.raw`\d{4}-${DAY}`;
const CLOCK = String.raw`(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00)`;
const TIME = String.raw`${CLOCK}(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

const SHAPES = {
  date: new RegExp(`^${DATE}$`),
  time: new RegExp(`^${TIME}$`),
  datetime: new RegExp(`^${DATE}T${TIME}$`),
};

/** The text itself, if it has the default form and the calendar has such a day. */
export function readIso(kind: MomentKind, text: string): string | undefined {
  if (!SHAPES[kind].test(text)) return undefined;
  // Only a leap day depends on the year, so no other pays for the calendar.
  if (!text.startsWith("-02-29", 4)) return text;
  return Number.isNaN(parseISO(text.slice(0, 10)).getTime()) ? undefined : text;
}

/** Text that sorts as the moments do, and is the same for the same one. No offset means UTC. */
export function sortKey(kind: MomentKind, iso: string): string {
  if (kind === "date") return iso;
  const [, clock = "", fraction = "", offset = "Z"] =
    /^(.*?:\d\d:\d\d)(?:\.(\d*[1-9])?0*)?(.+)?$/.exec(iso) ?? [];
  const instant = parseISO(`${kind === "time" ? "2000-01-02T" : ""}${clock}${offset}`).getTime();
  // The addend gives every year from 0000 to 9999 the same number of digits.
  return `${instant + 2e14}${fraction}`;
}
