import { sortBy } from "@muster/internal";
import { contenders } from "../../keys/clash.js";
import { sortLines } from "../../keys/order.js";
import { describeSource } from "../../keys/source.js";
import type { Plugin } from "../defining/plugin.js";
import { neededPlugins, pointsIn } from "./needs.js";
import type { Claims } from "./plan.js";

/** One item of `host.list()`. */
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
  /** The names of the extension points that it needs. Absent if there are none. */
  needsPoints?: string[];
  /** The names of the extension points that it adds to. Absent if there are none. */
  extends?: string[];
  /** Absent unless it is `last`. */
  last?: boolean;
}

/** See `Host.list`. */
export function listPlugins(claims: Claims): PluginInfo[] {
  const lines = [...claims.values()].flatMap(contenders).map(describePlugin);
  return sortBy(sortLines(lines), ({ name }) => name);
}

function describePlugin(plugin: Plugin): PluginInfo {
  const needs = neededPlugins(plugin);
  const needsPoints = pointsIn(plugin.needs);
  return {
    name: plugin.key,
    description: plugin.description,
    needs: needs.flatMap(([name, isRequired]) => (isRequired ? name : [])),
    optionalNeeds: needs.flatMap(([name, isRequired]) => (isRequired ? [] : name)),
    optional: plugin.optional,
    source: describeSource(plugin.source),
    ...(needsPoints.length > 0 && { needsPoints }),
    ...(plugin.extends.length > 0 && { extends: pointsIn(plugin.extends) }),
    ...(plugin.last && { last: true }),
  };
}
