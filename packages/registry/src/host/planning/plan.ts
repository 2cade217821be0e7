import type { Failure } from "@muster/result";
import { clash, contenders } from "../../keys/clash.js";
import { quote, quoteSome } from "../../keys/quote.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../../keys/unknown-key.js";
import type { AvailablePlugin } from "../../modules/plugins.js";
import type { Draft } from "../../config/draft.js";
import type { Plugin } from "../defining/plugin.js";
import { MissingPluginError, type CheckError } from "../reporting/errors.js";
import { createForks, type ForkOf } from "./forks.js";
import { createStep, isStep, type GraphNode, type Step } from "./graph.js";
import { linkSteps } from "./link.js";
import { putInOrder } from "./order.js";
import { leftOut, type Selection } from "./selection.js";

/** Everything registered with a host, by name. */
export type Claims = ReadonlyMap<string, readonly Plugin[]>;

/** The plugins and the config of one check. */
export interface Gathered {
  /** The registered plugins, those that were imported for this check, and the stand-ins. */
  readonly claims: Claims;
  readonly config: Draft;
  /** Those in the option `plugins` that are not registered, in order of name. */
  readonly available: ReadonlyMap<string, AvailablePlugin>;
  /** The names that a failed import would have given. Nothing more is reported about them. */
  readonly broken: ReadonlySet<string>;
  /** The failed imports. */
  readonly failures: readonly Failure<CheckError>[];
}

/** What one start will do. */
export interface Plan {
  /** The plugins to start: in starting order, unless there is a cycle. */
  readonly steps: readonly Step[];
  /** The same, with the junctions between them. */
  readonly nodes: readonly GraphNode[];
  /** The plugins that do not start, in order of name. */
  readonly off: readonly Plugin[];
  /** The reason for each of those, and for each available plugin that was not imported. */
  readonly whyOff: ReadonlyMap<string, string>;
  readonly config: Draft;
  readonly forkOf: ForkOf;
  /** False if a failure may have left the forks with wrong entries. */
  readonly knowsEntries: boolean;
  readonly failures: readonly Failure<CheckError>[];
}

const TURNED_OFF = "The config turns it off.";
const NOT_NAMED = "It is available, but the config does not name it. Add it to the config.";
const LEFT_OUT = "It is not in `only`, and nothing there needs it.";

/** Works out what starts in which order, and finds all mistakes in that. It runs no user code. */
export function plan(host: string, gathered: Gathered, only: Selection["only"]): Plan {
  const { claims, config, available } = gathered;
  const broken = new Set(gathered.broken);
  const names = [...claims.keys()].sort();
  const notImported = [...available.keys()].filter((name) => !claims.has(name));
  const whyOff = new Map(notImported.map((name) => [name, NOT_NAMED]));
  const failures: Failure<CheckError>[] = [];
  const fail = (name: string, error: CheckError): unknown => failures.push({ path: [name], error });
  let known: KnownKeys | undefined;
  const miss = (name: string, advice?: string): UnknownKeyError =>
    (known ??= knownKeys(host, [...names, ...notImported].sort())).miss(name, advice);
  let knowsEntries = !gathered.failures.length;

  function reportUnknown(name: string): void {
    // The config may have the name of the plugin's package, or leave out the scope.
    const rightName = [...available.keys()].find(
      (key) => available.get(key)?.package === name || key.endsWith(`/${name}`),
    );
    const error = miss(name, rightName && `Name this package as ${quote(rightName)}.`);
    fail(name, error);
    // The plugin that was meant has not been imported. What follows from that is not reported as well.
    const meant = rightName ?? error.data.suggestions[0] ?? "";
    if (!notImported.includes(meant) || config.settings.has(meant)) return;
    broken.add(meant);
    knowsEntries = false;
  }

  function reportMissing(plugin: string, neededBy?: string): void {
    // A plugin that is on is not missing. One that clashes or failed to load has its own failure.
    if (broken.has(plugin) || (claims.has(plugin) && !whyOff.has(plugin))) return;
    // A layer that could not be read may have turned the plugin on.
    if (config.isIncomplete) return;
    const help = whyOff.get(plugin) ?? advise(miss(plugin).data.suggestions);
    const data = neededBy === undefined ? { plugin } : { plugin, neededBy };
    fail(neededBy ?? plugin, new MissingPluginError(data, { help }));
  }

  for (const [name, { isOn }] of config.settings) {
    if (!claims.has(name) && !whyOff.has(name)) reportUnknown(name);
    else if (!isOn) whyOff.set(name, TURNED_OFF);
  }

  const plugins: Plugin[] = [];
  for (const name of names) {
    const candidates = contenders(claims.get(name) ?? []);
    if (candidates.length > 1) fail(name, clash(host, name, candidates));
    else plugins.push(...candidates);
  }

  const isOn = ({ key }: Plugin): boolean => !whyOff.has(key);
  if (only) {
    const wanted = new Set(only.flatMap(({ name, optional }) => (optional ? [] : name)));
    for (const name of wanted) reportMissing(name);
    for (const { key } of leftOut(plugins.filter(isOn), only)) whyOff.set(key, LEFT_OUT);
  }

  const on = plugins.filter(isOn);
  const steps = on.map((plugin) => createStep(plugin, config.settings.get(plugin.key)?.options));
  const [nodes, cycles] = putInOrder(linkSteps(steps, reportMissing));
  const [forkOf, clashes] = createForks(on, notImported);
  knowsEntries &&= !clashes.length && plugins.length === names.length;
  const off = plugins.filter((plugin) => !isOn(plugin));
  const graph = { steps: nodes.filter(isStep), nodes, off, whyOff };
  return { ...graph, config, forkOf, knowsEntries, failures: failures.concat(cycles, clashes) };
}

function advise(suggestions: readonly string[]): string {
  return suggestions.length
    ? `Did you mean ${quoteSome(suggestions, " or ")}?`
    : "Nothing registers it. Import its file or add it to `modules`, or make the need optional.";
}
