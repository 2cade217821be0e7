import { isPlainObject, misuse } from "@muster/internal";
import type { Path } from "@muster/result";
import { messageFrom, type Mistakes } from "./mistakes.js";
import { IN_CODE, SAMPLES, type Section } from "./policy-keys.js";
import type { ProtectOptions } from "./policy.js";
import { protect } from "./protect.js";
import { standIn } from "./stand-in.js";

type Options = Record<string, unknown>;

/** Checks a decorator's options in a spec, such as `retry: { … }`, and gives a copy of them. */
export function readSection(
  section: Section,
  given: unknown,
  path: Path,
  mistakes: Mistakes,
): Options | undefined {
  const sample: Options = Object.fromEntries(
    Object.entries(SAMPLES[section]).filter(([, value]) => value !== IN_CODE),
  );
  const known = Object.keys(sample);
  if (!isPlainObject(given)) {
    const { message } = misuse(section, "an object", given);
    mistakes.add(path, message, `Its keys are ${known.join(", ")}.`);
    return undefined;
  }

  const options: Options = {};
  const meant: (string | undefined)[] = [];
  for (const [key, value] of Object.entries(given)) {
    const at = [...path, key];
    if (!Object.hasOwn(SAMPLES[section], key)) meant.push(mistakes.addUnknownKey(at, known));
    else if (value === undefined) continue;
    else if (!known.includes(key)) mistakes.addCodeOnly(at);
    else if (typeof value !== "function") options[key] = value;
    else {
      mistakes.add(at, misuse(key, "plain data", value).message);
      meant.push(key);
    }
  }
  // An option that is misspelt is one mistake, and not a missing option too.
  for (const key of meant) if (key) options[key] ??= sample[key];

  const build = (trial: Options) => () => {
    const policy: ProtectOptions = { [section]: trial };
    return protect(standIn(), policy);
  };
  const message = messageFrom(build(options));
  if (message === undefined) return options;
  // A decorator stops at its first bad option. Each is tried alone, among good ones, to find all.
  const passed = [...new Set([...Object.keys(options), ...known])].map((key) =>
    mistakes.check([...path, key], build({ ...sample, [key]: options[key] })),
  );
  if (passed.every(Boolean)) mistakes.add(path, message);
  return undefined;
}
