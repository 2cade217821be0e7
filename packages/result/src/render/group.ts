import type { Member, Members } from "../inspect/members.js";
import { paint } from "./layout.js";
import type { Layout } from "./layout.js";
import { counted } from "./text.js";

/** The lines that show one error: its message, then whatever belongs under it. */
export type Block = [head: string, ...rest: string[]];

/** One member, as it would be shown alone. */
export interface DrawnMember {
  block: Block;
  path: string;
  /** How many errors it represents. */
  weight: number;
}

/** Members whose text is the same. */
export interface Group {
  block: Block;
  /** The first different paths: those to show, and one more to know that others exist. */
  paths: string[];
  times: number;
  weight: number;
}

/** Groups members in the order of their first appearance, until `show` gives `undefined`. */
export function groupMembers(
  members: Members,
  { maxPaths }: Layout,
  show: (member: Member) => DrawnMember | undefined,
): Group[] {
  const groups = new Map<string, Group>();
  for (let index = 0; index < members.length; index++) {
    const shown = show(members.at(index));
    if (!shown) break;
    const { block, path, weight } = shown;
    const text = block.join("\n");
    const group = groups.get(text) ?? { block, paths: [], times: 0, weight: 0 };
    groups.set(text, group);
    group.times++;
    group.weight += weight;
    if (group.paths.length <= maxPaths && !group.paths.includes(path)) group.paths.push(path);
  }
  return [...groups.values()];
}

/**
 * The lines for the first groups of an aggregate of `count` errors, and one that counts the rest.
 */
export function drawGroups(groups: Group[], count: number, layout: Layout): string[] {
  const shown = groups.slice(0, layout.maxShown);
  const blocks = shown.map((group) => groupBlock(group, layout));
  const leftOut = shown.reduce((left, group) => left - group.weight, count);
  if (leftOut > 0) blocks.push([paint(layout, "dim", `… ${counted(leftOut, "more error")}`)]);
  return blocks.flatMap((block, index) => {
    const [first, others] = index < blocks.length - 1 ? ["├─ ", "│  "] : ["└─ ", "   "];
    return block.map((text, row) => (row ? others : first) + text);
  });
}

function groupBlock({ block: [head, ...rest], paths, times }: Group, layout: Layout): Block {
  const [path, ...others] = paths;
  const also = others.filter(Boolean).slice(0, layout.maxPaths - 1);
  if (others.length > also.length) also.push("…");
  const repeats = `(${counted(times, "time")}${also.length ? `; also ${also.join(", ")}` : ""})`;
  const prefix = path ? `${paint(layout, "cyan", path)}: ` : "";
  return [prefix + head + (times > 1 ? ` ${paint(layout, "dim", repeats)}` : ""), ...rest];
}
