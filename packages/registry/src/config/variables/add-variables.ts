import { ValidationError, type Path } from "@muster/result";
import { contenders } from "../../keys/clash.js";
import { quote } from "../../keys/quote.js";
import type { Draft } from "../draft.js";
import { optionsOf } from "../options-of.js";
import { isContainer } from "../paths.js";
import { toOrigin, warn } from "../warnings.js";
import { findCollisions, findGaps, type Placed } from "./naming/collisions.js";
import { shapeOf } from "./naming/json-schema.js";
import { findPlace } from "./naming/match-key.js";
import { valibotShapeOf } from "./naming/valibot-shape.js";
import { parseJson, readAs, type Variable } from "./reading/variable.js";

/** A variable whose plugin is known. `parts` is what its name has after that. */
export interface Entry {
  readonly name: string;
  readonly source: string;
  readonly parts: readonly string[];
  readonly text: string;
}

const NOT_A_SWITCH = "must be exactly true or false to turn a plugin on or off";

/** Adds one layer's variables for one plugin, and reports those that cannot be followed. */
export function addVariables(draft: Draft, plugin: string, entries: readonly Entry[]): void {
  const report = (path: Path, message: string, source?: string): void =>
    draft.fail([plugin, ...path], new ValidationError({ message }), source);
  const earlier = optionsOf(
    readAs(draft.writes.get(plugin) ?? [], ({ json }) => isContainer(json)),
  );
  const schema = contenders(draft.plugins.claims.get(plugin) ?? [])[0]?.schema;
  const isValibot = schema?.["~standard"].vendor === "valibot";
  const shape = isValibot ? valibotShapeOf([schema]) : shapeOf(schema);
  // A variable for an option turns nothing on: the same one may be set wherever the service runs.
  const setting = draft.settings.get(plugin) ?? { isOn: true, options: undefined };
  if (entries.some(({ text }) => text)) draft.settings.set(plugin, setting);

  const switches: (Entry & Placed)[] = [];
  const placed: (Entry & Placed)[] = [];
  for (const entry of entries) {
    const { name, source, parts, text } = entry;
    const { path, mistake } = findPlace(parts, earlier, shape);
    // An empty variable sets nothing. It is noted for the help, should its key turn out to be missing.
    if (!text) draft.record(plugin, { source: name, path, value: undefined, isEmpty: !mistake });
    else if (mistake) report(path, `${name} ${mistake}`, source);
    else if (parts.length) placed.push({ ...entry, path });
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
    const { name, source, path, text: value } = entry;
    const [json, isDisputed] = [parseJson(value), disputed.has(entry)];
    const variable: Variable = { name, source, path, value, json, isDisputed };
    draft.record(plugin, variable);
  }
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
