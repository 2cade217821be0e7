import { isPlainObject } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { describeKind } from "../../options/describe-kind.js";
import { lineFinder, type LineAndColumn, type Offsets } from "./positions.js";

/** What a config file holds. */
export interface Parsed {
  /** Options by plugin name. */
  readonly values: Readonly<Record<string, unknown>>;
  /** Absent if the parser is the user's own. */
  readonly offsets?: Offsets | undefined;
}

/** What is wrong with a file. It never holds any of the file's text. */
export interface Fault {
  /** Continues a sentence after the file's name: "was not found". */
  readonly what: string;
  readonly help?: string | undefined;
  readonly position?: LineAndColumn;
  readonly isMissing?: boolean;
}

export const EMPTY_FILE: Parsed = { values: {} };

/** Refuses what is no plain object, and leaves out `$schema`, which is for editors. */
export function toParsed(value: unknown, offsets?: Offsets): Result<Parsed, Fault> {
  if (isPlainObject(value)) return ok({ values: { ...value, $schema: undefined }, offsets });
  return err({ what: `must hold an object of options by plugin name, got ${describeKind(value)}` });
}

/** A fault at an offset: "is not valid YAML" + " at line 3" + ": unknown tag". */
export function faultAt(text: string, offset: number, { what, help }: Fault, cause = ""): Fault {
  const position = lineFinder(text)(offset);
  return { what: `${what} at line ${position.line}${cause && `: ${cause}`}`, help, position };
}
