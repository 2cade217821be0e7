import { contenders } from "../keys/clash.js";
import { compareText } from "../keys/key.js";
import { describeSource } from "../keys/source.js";
import { distinctNeeds, type Claims } from "./plan.js";

/** One line of `host.list()`. */
export interface PluginInfo {
  name: string;
  description: string | undefined;
  /** The names of the plugins that it cannot start without. */
  needs: string[];
  /** The names of those that it uses if they are there. */
  optionalNeeds: string[];
  optional: boolean;
  /** The file and line of the `register` call. */
  source: string;
}

/** See `Host.list`. */
export function listPlugins(claims: Claims): PluginInfo[] {
  return [...claims.values()]
    .flatMap(contenders)
    .map((plugin) => {
      const needs = distinctNeeds(plugin);
      return {
        name: plugin.key,
        description: plugin.description,
        needs: needs.flatMap(([name, isRequired]) => (isRequired ? name : [])),
        optionalNeeds: needs.flatMap(([name, isRequired]) => (isRequired ? [] : name)),
        optional: plugin.optional,
        source: describeSource(plugin.source),
      };
    })
    .sort(
      (a, b) => compareText(a.name, b.name) || compareText(JSON.stringify(a), JSON.stringify(b)),
    );
}

/** See `Host.graph`. */
export function drawGraph(claims: Claims): string {
  const plugins = listPlugins(claims);
  const names = plugins.flatMap(({ name, needs, optionalNeeds }) => [
    name,
    ...needs,
    ...optionalNeeds,
  ]);
  // Numbered, because a name such as "end" or "a-->b" would be read as syntax.
  const ids = new Map([...new Set(names)].sort().map((name, index) => [name, `p${index}`]));
  const lines = new Set<string>();
  for (const [name, id] of ids) {
    const label = name.replace(/[^\p{L}\p{N} ./@_-]/gu, (sign) => `#${sign.codePointAt(0) ?? 0};`);
    lines.add(`${id}["${label}${claims.has(name) ? "" : " (missing)"}"]`);
  }
  for (const { name, needs, optionalNeeds } of plugins) {
    for (const need of needs) lines.add([ids.get(name), ids.get(need)].join(" --> "));
    for (const need of optionalNeeds) lines.add([ids.get(name), ids.get(need)].join(" -.-> "));
  }
  return ["flowchart TD", ...lines].join("\n  ");
}
