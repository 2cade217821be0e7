import { safely } from "@muster/internal";
import type { Draft } from "../../draft.js";
import { isContainer } from "../../paths.js";
import { optionsOf } from "../../provenance.js";
import type { Write } from "../../write.js";

/** The variables, such as `process.env`. */
export type Env = Readonly<Record<string, string | undefined>>;

/** A write whose value is text, and may have a second reading. */
export interface Variable extends Write {
  readonly name: string;
  readonly value: string;
  /** `undefined` if the text is not JSON. */
  readonly json: unknown;
  /** It collides with another variable. That is reported, so the failures that follow are not. */
  isDisputed?: boolean;
  /** What to warn of if the variable is in use: "sets the key…". */
  readonly renamed?: string | undefined;
  /** Set for a `_FILE` variable, whose value is empty until this has read the file. */
  readonly readSecret?: (variable: Variable) => Promise<Write>;
}

export function toVariable(name: string, write: Write & { readonly value: string }): Variable {
  return { ...write, name, json: parseJson(write.value) };
}

export function isVariable(write: Write): write is Variable {
  return "json" in write;
}

export function parseJson(text: string): unknown {
  return isTooLongForNumber(text) ? undefined : safely((): unknown => JSON.parse(text));
}

/** Whether these are digits that a number would round, as it does a 64-bit id. */
export function isTooLongForNumber(text: string): boolean {
  if (!/^\s*-?[1-9]\d{15,}\s*$/.test(text)) return false;
  const number = Number(text);
  // A large number is written with zeros in place of its last digits, and reads back the same.
  if (String(number) === text.trim()) return false;
  return !Number.isFinite(number) || BigInt(number) !== BigInt(text);
}

/** The writes, with the variables that `isJson` picks read as JSON. */
export function readAs(writes: readonly Write[], isJson: (variable: Variable) => boolean): Write[] {
  return writes.map((write) =>
    isVariable(write) && isJson(write) ? { ...write, value: parseJson(write.value) } : write,
  );
}

/** A plugin's options so far, with each variable that holds an object or a list read as JSON. */
export function earlierOptions(draft: Draft, plugin: string): unknown {
  const isJson = ({ json, value }: Variable): boolean => isContainer(json) && !isContainer(value);
  return optionsOf(readAs(draft.writes.get(plugin) ?? [], isJson));
}
