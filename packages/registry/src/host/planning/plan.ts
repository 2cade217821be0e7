import { sortBy } from "@muster/internal";
import type { Failure } from "@muster/result";
import { clash, contenders } from "../../keys/clash.js";
import { quoteSome } from "../../keys/quote.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../../keys/unknown-key.js";
import type { Setting } from "../../config/config.js";
import type { Plugin } from "../defining/plugin.js";
import { MissingPluginError, type CheckError } from "../reporting/errors.js";
import { createForks, type Forks } from "./forks.js";
import { createStep, isStep, type GraphNode, type Step } from "./graph.js";
import { linkSteps } from "./link.js";
import { putInOrder } from "./order.js";
import { select, type Selection } from "./selection.js";

export type { Step };

/** Everything registered with a host, by name. */
export type Claims = ReadonlyMap<string, readonly Plugin[]>;

/** What one start will do. */
export interface Plan {
  /** The plugins to start: in starting order, unless there is a cycle. */
  readonly steps: readonly Step[];
  /** The same, with the junctions between them. */
  readonly nodes: readonly GraphNode[];
  /** The plugins that do not start, in order of name, each with the reason. */
  readonly off: readonly (readonly [plugin: Plugin, why: string])[];
  /** The available plugins that are not on, each with the reason. */
  readonly notImported: ReadonlyMap<string, string>;
  /** Where the config last names each plugin, from 0. */
  readonly positions: ReadonlyMap<string, number>;
  readonly forks: Forks;
  readonly failures: readonly Failure<CheckError>[];
}

interface PlanOptions {
  readonly selection?: Selection | undefined;
  /** False if part of the config could not be read: it may have turned a plugin on or off. */
  readonly checksNeeds?: boolean | undefined;
  /** The names in the option `plugins`, sorted. */
  readonly available?: readonly string[] | undefined;
  /** The names whose import failed. A need for one is not reported. */
  readonly broken?: ReadonlySet<string> | undefined;
  /** Plugin names, in the order in which the config last names them. */
  readonly order?: Iterable<string> | undefined;
}

const TURNED_OFF = "The config turns it off.";
const NOT_NAMED = "It is available, but the config does not name it. Add it to the config.";
const LEFT_OUT = "It is not in `only`, and nothing there needs it.";

/** Works out what starts in which order, and finds all mistakes in that. It runs no user code. */
export function plan(
  host: string,
  registered: Claims,
  settings: ReadonlyMap<string, Setting>,
  options: PlanOptions = {},
): Plan {
  const { selection, checksNeeds = true, available = [], broken, order = [] } = options;
  const { only, standIns } = selection ?? {};
  const claims = standIns?.size ? withStandIns(registered, standIns) : registered;
  const settingOf = (name: string): Setting | undefined =>
    standIns?.has(name) ? undefined : settings.get(name);
  const isOff = (name: string): boolean => settingOf(name)?.isOn === false;
  const names = [...claims.keys()].sort();
  const unloaded = available.filter((name) => !claims.has(name));
  const notImported = new Map(unloaded.map((name) => [name, isOff(name) ? TURNED_OFF : NOT_NAMED]));
  let known: KnownKeys | undefined;
  const miss = (name: string): UnknownKeyError =>
    (known ??= knownKeys(host, [...names, ...unloaded].sort())).miss(name);
  const steps = new Map<string, Step>();
  const off = new Map<string, [Plugin, string]>();
  const failures: Failure<CheckError>[] = [];
  const fail = (name: string, error: CheckError): unknown => failures.push({ path: [name], error });

  function reportMissing(plugin: string, neededBy?: string): void {
    // A plugin that clashes or failed to load has its own failure.
    if (!checksNeeds || broken?.has(plugin) || (claims.has(plugin) && !isOff(plugin))) return;
    const whyOff = claims.has(plugin) ? TURNED_OFF : notImported.get(plugin);
    const help = whyOff ?? advise(miss(plugin).data.suggestions);
    const data = neededBy === undefined ? { plugin } : { plugin, neededBy };
    fail(neededBy ?? plugin, new MissingPluginError(data, { help }));
  }

  for (const name of settings.keys()) {
    if (!claims.has(name) && !notImported.has(name)) fail(name, miss(name));
  }

  for (const name of names) {
    const candidates = contenders(claims.get(name) ?? []);
    const [plugin] = candidates;
    const setting = settingOf(name);
    if (!plugin || candidates.length > 1) fail(name, clash(host, name, candidates));
    else if (setting?.isOn === false) off.set(name, [plugin, TURNED_OFF]);
    else steps.set(name, createStep(plugin, setting?.options));
  }

  if (only) {
    const wanted = new Set(only.flatMap(({ name, optional }) => (optional ? [] : name)));
    for (const name of wanted) if (!steps.has(name)) reportMissing(name);
    const selected = select(steps, only);
    for (const [name, { plugin }] of steps) {
      if (!selected.has(name) && steps.delete(name)) off.set(name, [plugin, LEFT_OUT]);
    }
  }

  const [nodes, cycles] = putInOrder(linkSteps(steps, reportMissing));
  const forks = createForks(
    Array.from(steps.values(), ({ plugin }) => plugin),
    unloaded,
  );
  return {
    steps: nodes.filter(isStep),
    nodes,
    off: sortBy(off.values(), ([{ key }]) => key),
    notImported,
    positions: new Map(Array.from(order, (name, index) => [name, index])),
    forks,
    failures: failures.concat(cycles, forks.clashes),
  };
}

function withStandIns(registered: Claims, standIns: Selection["standIns"]): Claims {
  const claims = new Map(registered);
  for (const [name, plugin] of standIns) claims.set(name, [plugin]);
  return claims;
}

function advise(suggestions: readonly string[]): string {
  return suggestions.length
    ? `Did you mean ${quoteSome(suggestions, " or ")}?`
    : "Nothing registers it. Import its file or add it to `modules`, or make the need optional.";
}
