import { defineRegistry, type Registry } from "@muster/registry";

/** A way to split text into rows. */
export interface Format {
  /** Whether a file that starts so is in this format. Asked when nothing else names one. */
  recognizes?(head: string): boolean;
  /** The rows in order, in batches of any size. */
  read(source: Source): AsyncIterable<readonly Row[]>;
}

export interface Source {
  /** The whole text, decoded, in pieces. It can be read once. */
  text: AsyncIterable<string>;
  /** The first piece of `text`: all of a small file, or its first 64 kB. */
  head: string;
  /** The file's length in bytes, when it is known ahead. */
  size?: number | undefined;
  /** The delimiter that the user insists on. */
  delimiter?: string | undefined;
  /** The delimiter that the data package describes. The file may have been saved again since. */
  likelyDelimiter?: string | undefined;
  /** Hears which delimiter was found, and whether a space after each is dropped. */
  onDelimiter?: ((delimiter: string, isSpaced: boolean) => void) | undefined;
  /** The number of fields, if the data package says that there is no header: every row is data. */
  headerless?: number | undefined;
  /** Whether a label names a field of the schema. */
  isField: (label: string) => boolean;
  /** Whether a cell is of the type of that field. `undefined` if there is none, or it is text. */
  fits: (label: string, cell: string) => boolean | undefined;
}

/** `row` is the number that the report shows. */
export type Row =
  /**
   * Values by position. The first that is not blank is the header. A `doubt` is a warning.
   * `isExplicit`: empty cells were written out, as `""` is, so they do not make a blank row.
   */
  | { row: number; cells: readonly unknown[]; doubt?: string; isExplicit?: boolean }
  /** Values by name. */
  | { row: number; record: Readonly<Record<string, unknown>> }
  /** Text above the header, which is passed over with a warning. */
  | { row: number; title: string }
  /** A row that cannot be read, and why. Nothing is read after a fatal one. */
  | { row: number; fault: string; fatal?: boolean };

/** An alias is a media type or a file extension with its dot. */
export const formats: Registry<Format> = defineRegistry<Format>("intake formats", {
  ignoreCase: true,
  // A plugin that uses `require` loads a second copy of this file, and must find the same registry.
  global: true,
});
