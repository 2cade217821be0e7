import type { Paint } from "./layout.js";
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

/**
 * The lines for the members of an aggregate of `count` errors. Members with the same text form one
 * group. The first `maxShown` groups are drawn, and a last line counts the rest.
 */
export function drawMembers(
  members: DrawnMember[],
  count: number,
  maxShown: number,
  maxPaths: number,
  paint: Paint,
): string[] {
  const groups = new Map<string, [Block, string[]]>();
  let leftOut = count;
  for (const { block, path, weight } of members) {
    const text = block.join("\n");
    if (groups.size < maxShown && !groups.has(text)) groups.set(text, [block, []]);
    if (groups.get(text)?.[1].push(path)) leftOut -= weight;
  }
  const blocks = Array.from(groups.values(), ([[head, ...rest], paths]) => [
    groupHead(head, paths, maxPaths, paint),
    ...rest,
  ]);
  if (leftOut > 0) blocks.push([paint("dim", `… ${counted(leftOut, "more error")}`)]);
  return blocks.flatMap((block, index) => {
    const [first, others] = index < blocks.length - 1 ? ["├─ ", "│  "] : ["└─ ", "   "];
    return block.map((text, row) => (row ? others : first) + text);
  });
}

/** A group's first line: its first path, its message, then how often and where else it occurs. */
function groupHead(head: string, paths: string[], maxPaths: number, paint: Paint): string {
  const [path, ...others] = new Set(paths);
  const text = path ? `${paint("cyan", path)}: ${head}` : head;
  if (paths.length === 1) return text;
  const also = others.filter(Boolean).slice(0, maxPaths - 1);
  if (others.length > also.length) also.push("…");
  const places = also.length ? `; also ${also.join(", ")}` : "";
  return `${text} ${paint("dim", `(${counted(paths.length, "time")}${places})`)}`;
}
