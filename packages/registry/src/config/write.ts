import type { Failure, Path } from "@muster/result";

/** Where a value came from, as a failure shows it. */
export type Origin = Pick<Failure, "source" | "at">;

/** Finds the key or the value at a path of one plugin's options, in the file that has it. */
export type Locate = (path: Path, part: "key" | "value") => Failure["at"];

/** What a warning or a mistake says. Neither text may hold a value from the config. */
export interface Wording {
  readonly message: string;
  readonly help?: string | undefined;
}

/** What one layer says about one name, at one path in its options. */
export interface Write {
  /** The layer's name, or the variable's. */
  readonly source: string | undefined;
  readonly path: Path;
  /** `undefined` where the plugin is only turned on or off. */
  readonly value: unknown;
  /** It is a variable without text, and so without a value. */
  readonly isEmpty?: boolean;
  /** Set if the write is `true` or `false` for the whole plugin. */
  readonly turnsOn?: boolean | undefined;
  /** Set if the value is from a JSON or YAML file. */
  readonly locate?: Locate | undefined;
  /** The value is the text of a secret's file. */
  readonly isSecret?: boolean;
  /** The names of the variables that placeholders put into the value. */
  readonly placeholders?: readonly string[];
  /** The warning for a variable of an available plugin, if no layer names that plugin. */
  readonly ifUnnamed?: Wording;
}

/** An origin that has no key without a value. */
export function toOrigin(source: string | undefined, at?: Failure["at"]): Origin {
  return { ...(source && { source }), ...(at && { at }) };
}

/** Where a write's value at this path came from. */
export function originOf({ source, locate }: Write, path: Path): Origin {
  return toOrigin(source, locate?.(path, "value"));
}
