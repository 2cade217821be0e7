import type { Path } from "@muster/result";
import { quote } from "../../keys/quote.js";
import type { Draft } from "../draft.js";
import { toMistake, warn } from "../warnings.js";
import type { Write } from "../write.js";
import { brokenWrite } from "./broken.js";
import { findCollisions, findGaps } from "./naming/collisions.js";
import { optionKeysOf } from "./naming/option-keys.js";
import { matchPath, matchSecretPath, type KeyMatch } from "./naming/match-key.js";
import { toVariable, type Variable } from "./reading/variable.js";
import type { ReadSecret } from "./secret-files.js";

/** A variable whose plugin is known. `parts` is what its name has after that. */
export interface GivenVariable {
  readonly name: string;
  readonly source: string;
  readonly parts: readonly string[];
  readonly text: string;
}

/** `readSecret` is set if the text is the path of a secret's file. */
type VariableWithPath = GivenVariable & KeyMatch & { readonly readSecret?: ReadSecret | undefined };

/** Adds one layer's variables for one plugin, and reports those that cannot be followed. */
export function addVariables(
  draft: Draft,
  plugin: string,
  given: readonly GivenVariable[],
  readSecret?: ReadSecret,
): void {
  const report = (path: Path, message: string, source?: string): void =>
    draft.fail([plugin, ...path], toMistake({ message }), source);
  const { claims, standIns, available } = draft.plugins;
  const isOnlyAvailable = available?.has(plugin) && !claims.has(plugin) && !standIns.has(plugin);
  const entries = isOnlyAvailable ? onlySwitches(draft, plugin, given) : given;
  const known = optionKeysOf(draft, plugin);
  // A variable for an option turns nothing on: the same one may be set wherever the service runs.
  const setting = draft.settings.get(plugin) ?? { isOn: !isOnlyAvailable, options: undefined };
  if (entries.some(({ text }) => text)) draft.settings.set(plugin, setting);

  const switches: VariableWithPath[] = [];
  const matched: VariableWithPath[] = [];
  for (const entry of entries) {
    const { name, source, parts, text } = entry;
    const secret = readSecret && matchSecretPath(parts, known);
    const match = secret ?? matchPath(parts, known);
    const { path, mistake } = match;
    // An empty variable sets nothing. It is noted for the help, should its key turn out to be missing.
    if (!text) draft.record(plugin, { source: name, path, value: undefined, isEmpty: !mistake });
    else if (mistake) report(path, `${name} ${mistake}`, source);
    else if (parts.length) matched.push({ ...entry, ...match, readSecret: secret && readSecret });
    else if (text === "true" || text === "false") switches.push({ ...entry, path });
    else if (!isMeantAsSwitch(text, setting.isOn)) matched.push({ ...entry, path });
    else report([], `${name} must be exactly true or false to turn a plugin on or off`, source);
  }

  const gaps = findGaps(matched, known.value);
  const usable = matched.filter((entry) => !gaps.some(({ involved }) => involved.includes(entry)));
  const collisions = findCollisions(usable);
  const mistakes = [...findCollisions(switches), ...collisions];
  // The list that is too short may be longer in the file that could not be read.
  if (!draft.isIncomplete) mistakes.push(...gaps);
  for (const { path, message, involved } of mistakes) {
    report(path, message, involved.length === 1 ? involved[0]?.source : undefined);
  }

  for (const { text, source } of switches) draft.set(plugin, text === "true", source);
  const disputed = new Set(collisions.flatMap(({ involved }) => involved));
  for (const entry of usable.sort((a, b) => a.path.length - b.path.length)) {
    draft.record(plugin, toWrite(entry, disputed.has(entry)));
  }
}

function toWrite(entry: VariableWithPath, isDisputed: boolean): Write {
  const { name, source, path, text, renamed, readSecret } = entry;
  // A secret's value is empty until it is read: its text is a path, which nothing may show.
  const given = toVariable(name, { source, path, value: readSecret ? "" : text });
  const variable = { ...given, isDisputed, renamed };
  if (!readSecret) return variable;
  const unread: Variable = { ...variable, readSecret: () => readSecret(variable, text) };
  return isDisputed ? brokenWrite(variable) : unread;
}

/** Only `=true` names a plugin that is available and not imported. Any option alone is warned of. */
function onlySwitches(
  draft: Draft,
  plugin: string,
  given: readonly GivenVariable[],
): GivenVariable[] {
  const switches = given.filter(({ parts, text }) => !parts.length && isMeantAsSwitch(text, false));
  for (const { name, source, parts } of given.filter((one) => !switches.includes(one))) {
    const message = `${name} has no effect, because no layer names the plugin ${quote(plugin)}`;
    const switchName = name.slice(0, name.length - ["", ...parts].join("__").length);
    const help = `To use the plugin, add it to the config or set ${switchName}=true.`;
    warn(draft, [plugin], { message, help }, { source });
  }
  return switches;
}

/** Any other text is the plugin's options. If the plugin is off, `1` or `yes` would be ignored. */
function isMeantAsSwitch(text: string, isOn: boolean): boolean {
  const word = text.replace(/[\s"']/g, "").toLowerCase();
  return /^(true|false)$/.test(word) || (!isOn && /^(1|y|yes|on|enabled?)$/.test(word));
}
