import type { Member, Members } from "../inspect/members.js";

/** The lines that show one error: its message, then whatever belongs under it. */
export type Block = [head: string, ...rest: string[]];

/** One member, as it would be shown alone. */
export interface Shown {
  block: Block;
  place: string;
  /** How many errors it stands for. */
  weight: number;
}

/** Members that read the same. */
export interface Group {
  block: Block;
  /** The first few different places: enough to name three and to know that there are more. */
  places: string[];
  times: number;
  weight: number;
}

/** Groups members in the order of their first appearance, until `show` gives `undefined`. */
export function groupMembers(
  members: Members,
  show: (member: Member) => Shown | undefined,
): Group[] {
  const groups = new Map<string, Group>();
  for (let index = 0; index < members.length; index++) {
    const shown = show(members.at(index));
    if (!shown) break;
    const { block, place, weight } = shown;
    const text = block.join("\n");
    const group = groups.get(text) ?? { block, places: [], times: 0, weight: 0 };
    groups.set(text, group);
    group.times++;
    group.weight += weight;
    if (group.places.length < 4 && !group.places.includes(place)) group.places.push(place);
  }
  return [...groups.values()];
}
