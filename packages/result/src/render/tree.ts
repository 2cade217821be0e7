import { Budget, CIRCULAR, TRUNCATED } from "../inspect/budget.js";
import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { weightOf, type Path } from "../inspect/failure.js";
import { maskText } from "../inspect/mask-text.js";
import { errorsOf, failuresSoFar, membersOf, type Members } from "../inspect/members.js";
import { readText } from "../inspect/read.js";
import { causeBranch, fieldBranches } from "./branches.js";
import { formatPath } from "./format-path.js";
import { drawMembers, type Block, type DrawnMember } from "./group.js";
import { headline } from "./headline.js";
import type { Branch, Layout, Paint } from "./layout.js";
import { escapeControls } from "./text.js";

/** The lines that show any value, with all that is under it: masked, escaped and bounded. */
export function drawTree(root: unknown, layout: Layout): Block {
  const { maxShown, maxPaths = maxShown, maxLength = LONGEST_TEXT, frameIndent = "" } = layout;
  const { firstLine = headline, heldBy = fieldBranches } = layout;
  const paint: Paint = layout.paint ?? ((_, text) => text);
  const budget = new Budget(undefined, undefined, layout.maxBytes);
  const ancestors: unknown[] = [];

  function errorBlock(error: unknown): Block {
    if (ancestors.includes(error)) return [CIRCULAR];
    const soFar = failuresSoFar(error);
    // A plain array is what neverthrow's `combineWithAllErrors` fails with.
    const list = errorsOf(error);
    const members = soFar ? undefined : (membersOf(error) ?? list);
    const block: Block = [paint("red", line(firstLine(error, members, budget, ancestors)))];
    const help = maskText(readText(error, "help"));
    if (help) block.push(`${paint("yellow", "help:")} ${line(help)}`);
    for (const frame of maskText(layout.framesOf?.(error, ancestors) ?? "").split("\n")) {
      if (frame) block.push(paint("dim", frameIndent + line(frame.trim())));
    }

    ancestors.push(error);
    const below = [
      ...(members ? memberLines(members) : []),
      ...branchLines(soFar ? [["so far", soFar]] : []),
      ...branchLines(list ? [] : heldBy(error, ancestors)),
      ...branchLines(causeBranch(error, layout.repeatsCause)),
    ];
    ancestors.pop();
    return [...block, ...below];
  }

  function memberLines(members: Members): string[] {
    const drawn: DrawnMember[] = [];
    const label = (text: string): string => text && `[${line(maskText(text))}] `;
    while (drawn.length < members.length && budget.takeError(ancestors.length)) {
      const { error, path, source, at } = members.at(drawn.length);
      const [head, ...rest] = errorBlock(error);
      const position = at ? label(`${at.file}:${at.line}:${at.column}`) : "";
      drawn.push({
        block: [(source === at?.file ? "" : label(source)) + position + head, ...rest],
        // `formatPath` is safe on any value. Its full length is counted, since all of it was built.
        path: clip(budget.spend(formatPath(path as Path)), maxLength),
        weight: weightOf(error),
      });
    }
    return drawMembers(drawn, members.count, maxShown, maxPaths, paint);
  }

  /** The first branch that there is no room for gets a mark, and ends the list. */
  function branchLines(branches: Branch[]): string[] {
    let isCut = false;
    return branches.flatMap(([label, error, isInMessage]) => {
      if (isCut) return [];
      isCut = !budget.takeError(ancestors.length);
      const [head, ...rest] = isCut ? [TRUNCATED] : errorBlock(error);
      if (isInMessage && !isCut) return rest;
      return [`${paint("dim", `${line(label)}:`)} ${head}`, ...rest.map((text) => `   ${text}`)];
    });
  }

  /** Makes masked `text` safe as one line, and counts it and its indent against the budget. */
  function line(text: string): string {
    budget.spend("│  ".repeat(ancestors.length));
    return budget.spend(clip(escapeControls(clip(text, maxLength)), maxLength));
  }

  return errorBlock(root);
}
