import type { Path } from "@muster/result";

/** Where one value stands in a file's text. The numbers are offsets into that text. */
export interface Offsets {
  /** Absent for an item of a list, and for the whole file. */
  readonly key?: number | undefined;
  /** Absent for a YAML key that has no value at all. */
  readonly value: number | undefined;
  /** By key or index, for an object or a list. */
  readonly children?: Map<string, Offsets> | undefined;
}

/** Both count from 1. A column is a UTF-16 code unit, as in most editors. */
export type LineAndColumn = Readonly<Record<"line" | "column", number>>;

/** The offset of the key or the value at a path. Where there is only one of them, of that one. */
export function offsetAt(
  root: Offsets | undefined,
  path: Path,
  part: "key" | "value",
): number | undefined {
  let found = root;
  for (const key of path) {
    // The path leads into the JSON that a placeholder stands for.
    if (found && !found.children) return found.value;
    found = found?.children?.get(String(key));
  }
  return found?.[part] ?? found?.value ?? found?.key;
}

/** Gives a function from an offset to its line and column. The lines are found once, on first use. */
export function lineFinder(text: string): (offset: number) => LineAndColumn {
  let starts: number[] | undefined;
  return (offset) => {
    const lines = (starts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]);
    const line = firstWhere(lines.length, (index) => (lines[index] ?? 0) > offset);
    return { line, column: offset - (lines[line - 1] ?? 0) + 1 };
  };
}

/** A binary search for the first index that passes, or `length`. All later ones must pass too. */
export function firstWhere(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
