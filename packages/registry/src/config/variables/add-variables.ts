import { ValidationError, type Path } from "@muster/result";
import { quote } from "../../keys/quote.js";
import type { Draft } from "../draft.js";
import { warn } from "../warnings.js";
import { toOrigin, type Write } from "../write.js";
import { brokenWrite } from "./broken.js";
import { findCollisions, findGaps } from "./naming/collisions.js";
import { findPlace, findSecretPlace, type Place } from "./naming/match-key.js";
import { shapeOfPlugin } from "./naming/plugin-shape.js";
import { earlierOptions, parseJson, type Variable } from "./reading/variable.js";
import type { ReadSecret } from "./secret-files.js";

/** A variable whose plugin is known. `parts` is what its name has after that. */
export interface Entry {
  readonly name: string;
  readonly source: string;
  readonly parts: readonly string[];
  readonly text: string;
}

interface PlacedEntry extends Entry, Place {
  /** Set if `text` is the path of a secret's file. */
  readonly readSecret?: ReadSecret | undefined;
}

const NOT_A_SWITCH = "must be exactly true or false to turn a plugin on or off";

/** Adds one layer's variables for one plugin, and reports those that cannot be followed. */
export function addVariables(
  draft: Draft,
  plugin: string,
  entries: readonly Entry[],
  readSecret?: ReadSecret,
): void {
  const report = (path: Path, message: string, source?: string): void =>
    draft.fail([plugin, ...path], new ValidationError({ message }), source);
  const earlier = earlierOptions(draft, plugin);
  const shape = shapeOfPlugin(draft.plugins, plugin);
  // A variable for an option turns nothing on: the same one may be set wherever the service runs.
  const setting = draft.settings.get(plugin) ?? { isOn: true, options: undefined };
  if (entries.some(({ text }) => text)) draft.settings.set(plugin, setting);

  const switches: PlacedEntry[] = [];
  const placed: PlacedEntry[] = [];
  for (const entry of entries) {
    const { name, source, parts, text } = entry;
    const secret = readSecret && findSecretPlace(parts, earlier, shape);
    const place = secret ?? findPlace(parts, earlier, shape);
    const { path, mistake } = place;
    // An empty variable sets nothing. It is noted for the help, should its key turn out to be missing.
    if (!text) draft.record(plugin, { source: name, path, value: undefined, isEmpty: !mistake });
    else if (mistake) report(path, `${name} ${mistake}`, source);
    else if (parts.length) placed.push({ ...entry, ...place, readSecret: secret && readSecret });
    else if (text === "true" || text === "false") switches.push({ ...entry, path });
    else if (!isMeantAsSwitch(text, setting.isOn)) placed.push({ ...entry, path });
    else report([], `${name} ${NOT_A_SWITCH}`, source);
  }

  const gaps = findGaps(placed, earlier);
  const usable = placed.filter((entry) => !gaps.some(({ culprits }) => culprits.includes(entry)));
  const collisions = findCollisions(usable);
  const mistakes = [...findCollisions(switches), ...collisions];
  // The list that is too short may be longer in the file that could not be read.
  if (!draft.isIncomplete) mistakes.push(...gaps);
  for (const { path, message, culprits } of mistakes) {
    report(path, message, culprits.length === 1 ? culprits[0]?.source : undefined);
  }

  for (const { text, source } of switches) draft.set(plugin, text === "true", source);
  const disputed = new Set(collisions.flatMap(({ culprits }) => culprits));
  for (const entry of usable.sort((a, b) => a.path.length - b.path.length)) {
    draft.record(plugin, toWrite(entry, disputed.has(entry)));
  }
}

function toWrite(entry: PlacedEntry, isDisputed: boolean): Write {
  const { name, source, path, text, renamed, readSecret } = entry;
  const renamedKey = renamed && {
    message: `${name} sets the key ${quote(renamed.key)}, not ${quote(renamed.part)}`,
    help: "To keep a key's spelling, give it a value in an earlier layer, or set the whole record as JSON.",
  };
  const variable: Variable = {
    name,
    source,
    path,
    value: text,
    json: parseJson(text),
    isDisputed,
    renamedKey,
  };
  if (!readSecret) return variable;
  if (isDisputed) return brokenWrite(variable);
  const unread: Variable = {
    ...variable,
    value: "",
    json: undefined,
    readSecret: () => readSecret(variable, text),
  };
  return unread;
}

/** For a plugin that is available and not imported. Only `=true` names it, and no option does. */
export function addSwitchesOnly(draft: Draft, plugin: string, entries: readonly Entry[]): void {
  const isSwitch = ({ parts, text }: Entry): boolean =>
    !parts.length && isMeantAsSwitch(text, false);
  const switches = entries.filter(isSwitch);
  const isExact = ({ text }: Entry): boolean => text === "true" || text === "false";
  addVariables(draft, plugin, switches.filter(isExact));
  for (const { name, source } of switches.filter((entry) => !isExact(entry))) {
    draft.fail([plugin], new ValidationError({ message: `${name} ${NOT_A_SWITCH}` }), source);
  }
  (draft.finalSteps ??= []).push(() => {
    if (draft.settings.has(plugin) || draft.isIncomplete) return;
    for (const { name, source, parts } of entries.filter((entry) => !isSwitch(entry))) {
      const message = `${name} has no effect, because no layer names the plugin ${quote(plugin)}`;
      const switchName = name.slice(0, name.length - ["", ...parts].join("__").length);
      const help = `To use the plugin, add it to the config or set ${switchName}=true.`;
      warn(draft, [plugin], { message, help }, toOrigin(source));
    }
  });
}

/** Any other text is the plugin's options. Those of a plugin that is off would go unseen. */
function isMeantAsSwitch(text: string, isOn: boolean): boolean {
  const word = text.replace(/[\s"']/g, "").toLowerCase();
  return /^(true|false)$/.test(word) || (!isOn && /^(1|y|yes|on|enabled?)$/.test(word));
}
