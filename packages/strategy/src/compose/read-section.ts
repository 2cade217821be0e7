import { isPlainObject, misuse } from "@muster/internal";
import type { Path } from "@muster/result";
import type { Mistakes } from "./mistakes.js";
import { OPTIONS, plainOptionsOf, REQUIRED, type Section } from "./policy-keys.js";

/** Checks a decorator's options in a spec, such as `retry: { … }`, and gives a copy of them. */
export function readSection(
  section: Section,
  given: unknown,
  path: Path,
  mistakes: Mistakes,
): object | undefined {
  const known = Object.keys(plainOptionsOf(section));
  if (!isPlainObject(given)) {
    const { message } = misuse(section, "an object", given);
    mistakes.add(path, message, { help: `Its keys are ${known.join(", ")}.` });
    return undefined;
  }

  const options: Record<string, unknown> = {};
  const required = REQUIRED[section] ?? {};
  // An option that is misspelt, or a function, is one mistake, and not a missing option too.
  const reported = new Set<string | undefined>();
  for (const [key, value] of Object.entries(given)) {
    const at = [...path, key];
    if (!Object.hasOwn(OPTIONS[section], key)) reported.add(mistakes.addUnknownKey(at, known));
    else if (value === undefined) continue;
    else if (!known.includes(key)) mistakes.addCodeOnly(at);
    else if (typeof value !== "function") options[key] = value;
    else {
      mistakes.add(at, misuse(key, "plain data", value).message);
      reported.add(key);
    }
  }
  // A decorator stops at its first bad option, so each is tried alone.
  const missing = Object.keys(required).filter((key) => !(key in options) && !reported.has(key));
  for (const key of [...Object.keys(options), ...missing]) {
    mistakes.checkPolicy([...path, key], { [section]: { ...required, [key]: options[key] } });
  }
  return options;
}
