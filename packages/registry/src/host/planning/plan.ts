import type { Failure } from "@muster/result";
import { clash, contenders } from "../../keys/clash.js";
import { quoteSome } from "../../keys/quote.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../../keys/unknown-key.js";
import type { Draft } from "../../config/draft.js";
import type { Plugin } from "../defining/plugin.js";
import { MissingPluginError, type CheckError } from "../reporting/errors.js";
import { createForks, type Forks } from "./forks.js";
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
  /** The names in the option `plugins` that are not registered, sorted. */
  readonly available: readonly string[];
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
  readonly forks: Forks;
  readonly failures: readonly Failure<CheckError>[];
}

const TURNED_OFF = "The config turns it off.";
const NOT_NAMED = "It is available, but the config does not name it. Add it to the config.";
const LEFT_OUT = "It is not in `only`, and nothing there needs it.";

/** Works out what starts in which order, and finds all mistakes in that. It runs no user code. */
export function plan(host: string, gathered: Gathered, only: Selection["only"]): Plan {
  const { claims, config, broken } = gathered;
  const names = [...claims.keys()].sort();
  const notImported = gathered.available.filter((name) => !claims.has(name));
  const steps = new Map<string, Step>();
  const whyOff = new Map(notImported.map((name) => [name, NOT_NAMED]));
  const failures: Failure<CheckError>[] = [];
  const fail = (name: string, error: CheckError): unknown => failures.push({ path: [name], error });
  let known: KnownKeys | undefined;
  const miss = (name: string): UnknownKeyError =>
    (known ??= knownKeys(host, [...names, ...notImported].sort())).miss(name);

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
    if (!claims.has(name) && !whyOff.has(name)) fail(name, miss(name));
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
  for (const plugin of on) {
    steps.set(plugin.key, createStep(plugin, config.settings.get(plugin.key)?.options));
  }
  const [nodes, cycles] = putInOrder(linkSteps(steps, reportMissing));
  const forks = createForks(on, notImported);
  const off = plugins.filter((plugin) => !isOn(plugin));
  const all = failures.concat(cycles, forks.clashes);
  return { steps: nodes.filter(isStep), nodes, off, whyOff, config, forks, failures: all };
}

function advise(suggestions: readonly string[]): string {
  return suggestions.length
    ? `Did you mean ${quoteSome(suggestions, " or ")}?`
    : "Nothing registers it. Import its file or add it to `modules`, or make the need optional.";
}
