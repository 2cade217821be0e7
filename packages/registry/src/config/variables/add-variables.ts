import type { Path } from "@muster/result";
import { quote } from "../../keys/quote.js";
import type { Draft } from "../draft.js";
import { toMistake, warn } from "../warnings.js";
import { toOrigin } from "../write.js";
import { findCollisions, findGaps } from "./naming/collisions.js";
import { optionKeysOf } from "./naming/option-keys.js";
import { matchPath, matchSecretPath } from "./naming/match-key.js";
import { toVariable, type Variable } from "./reading/variable.js";
import type { ReadSecret } from "./secret-files.js";

/** A variable whose plugin is known. `parts` is what its name has after that. */
export interface GivenVariable {
  readonly name: string;
  readonly source: string;
  readonly parts: readonly string[];
  readonly text: string;
}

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

  const switches: Variable[] = [];
  const matched: Variable[] = [];
  for (const { name, source, parts, text } of entries) {
    const secret = readSecret && matchSecretPath(parts, known);
    const { path, mistake, renamed } = secret ?? matchPath(parts, known);
    // A secret's value is empty until it is read: its text is a path, which nothing may show.
    const value = secret ? "" : text;
    const variable = { ...toVariable(name, { source, path, value }), renamed };
    // An empty variable sets nothing. It is noted for the help, should its key turn out to be missing.
    if (!text) draft.record(plugin, { source: name, path, value: undefined, isEmpty: !mistake });
    else if (mistake) report(path, `${name} ${mistake}`, source);
    else if (secret) matched.push({ ...variable, readSecret: readSecret(text) });
    else if (parts.length) matched.push(variable);
    else if (text === "true" || text === "false") switches.push(variable);
    else if (!isMeantAsSwitch(text, setting.isOn)) matched.push(variable);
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

  for (const { value, source } of switches) draft.set(plugin, value === "true", source);
  const disputed = new Set(collisions.flatMap(({ involved }) => involved));
  for (const variable of usable.sort((a, b) => a.path.length - b.path.length)) {
    variable.isDisputed = disputed.has(variable);
    draft.record(plugin, variable);
  }
}

/** Only `=true` names a plugin that is available and not imported. Its options are only noted. */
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
    draft.record(plugin, { source, path: [], value: undefined, ifUnnamed: { message, help } });
  }
  draft.warnOfUnnamed = () => warnOfUnnamed(draft);
  return switches;
}

/** Runs after all layers, since a later one may name the plugin, as may one that could not be read. */
function warnOfUnnamed(draft: Draft): void {
  for (const [plugin, writes] of draft.writes) {
    if (draft.isIncomplete || draft.settings.has(plugin)) continue;
    for (const write of writes)
      if (write.ifUnnamed) warn(draft, [plugin], write.ifUnnamed, toOrigin(write.source));
  }
}

/** Any other text is the plugin's options. If the plugin is off, `1` or `yes` would be ignored. */
function isMeantAsSwitch(text: string, isOn: boolean): boolean {
  const word = text.replace(/[\s"']/g, "").toLowerCase();
  return /^(true|false)$/.test(word) || (!isOn && /^(1|y|yes|on|enabled?)$/.test(word));
}
