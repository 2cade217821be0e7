import type { Env } from "../variables/env.js";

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
  return /^_*[A-Z][A-Z\d_]*$/.test(name);
}
