import type { Env } from "../variables/env.js";
import type { Wording } from "../warnings.js";

const PLACEHOLDER = String.raw`\$\{([A-Za-z_]\w*)(?::-((?:(?!\$\{)[^}])*))?\}`;
const WHOLE_VALUE = /* @__PURE__ */ new RegExp(`^${PLACEHOLDER}$`);
/** An escape, a placeholder, or the start of something that is neither. */
const TOKEN = /* @__PURE__ */ new RegExp(String.raw`\$\$\{|${PLACEHOLDER}|\$\{`, "g");

/** A text with its placeholders expanded. */
export interface Expanded {
  readonly text: string;
  /** A `${` begins no placeholder. */
  readonly isMalformed: boolean;
  /** The variables that have neither a value nor a default. */
  readonly unset: readonly string[];
}

export const MALFORMED: Wording = {
  message: "A `${` in this value begins no placeholder",
  help: "Write ${NAME} or ${NAME:-default}. For a literal ${, write $${.",
};

/** Expands each placeholder once: what a variable holds is never expanded again. */
export function expand(given: string, env: Env): Expanded {
  let isMalformed = false;
  const unset: string[] = [];
  const text = given.replace(TOKEN, (token, name?: string, fallback?: string) => {
    if (name === undefined) {
      isMalformed ||= token === "${";
      return "${";
    }
    const value = env[name];
    if (value && typeof value === "string") return value;
    if (fallback === undefined) unset.push(name);
    return fallback ?? "";
  });
  return { text, isMalformed, unset };
}

/** The variable's name, if the whole text is one placeholder. */
export function nameOfPlaceholder(text: string): string | undefined {
  return WHOLE_VALUE.exec(text)?.[1];
}

/** Only such a name is shown in a message. Any other may be a part of a password. */
export function isUpperCase(name: string): boolean {
  return /^[A-Z_][A-Z\d_]*$/.test(name) && /[A-Z]/.test(name);
}

/** How a message refers to a placeholder's variable. */
export function describeVariable(name: string): string {
  return isUpperCase(name) ? name : "a placeholder's variable";
}

export function describeUnset(names: readonly string[]): Wording {
  return {
    message: `Nothing is set for ${[...new Set(names.map(describeVariable))].join(" or ")}`,
    help: "Set the variable, or give a default: ${NAME:-default}. An empty variable counts as unset. For a literal ${, write $${.",
  };
}
