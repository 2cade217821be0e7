import { isUnexpected } from "../inspect/brands.js";
import { Budget, CIRCULAR, hasRoom, TRUNCATED } from "../inspect/budget.js";
import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { describe } from "../inspect/describe.js";
import { weightOf } from "../inspect/failure.js";
import type { Path } from "../inspect/failure.js";
import { maskText } from "../inspect/mask-text.js";
import { causeOf, errorsOf, failuresSoFar, membersOf } from "../inspect/members.js";
import type { Members } from "../inspect/members.js";
import { readText } from "../inspect/read.js";
import { formatPath } from "./format-path.js";
import { drawGroups, groupMembers } from "./group.js";
import type { Block } from "./group.js";
import { paint } from "./layout.js";
import type { Layout, DrawState } from "./layout.js";
import { escapeControls } from "./text.js";

/** The lines that show any value, with all that is under it: masked, escaped and bounded. */
export function drawTree(error: unknown, layout: Layout): Block {
  const budget = new Budget(undefined, undefined, layout.maxBytes);
  return errorBlock(error, { layout, budget, ancestors: [] });
}

function errorBlock(error: unknown, state: DrawState): Block {
  const { layout, budget, ancestors } = state;
  if (ancestors.includes(error)) return [CIRCULAR];
  const soFar = failuresSoFar(error);
  // A plain array is what neverthrow's `combineWithAllErrors` fails with.
  const list = errorsOf(error);
  const members = soFar ? undefined : (membersOf(error) ?? list);
  const block: Block = [
    paint(layout, "red", line(state, layout.headline(error, members, budget, ancestors))),
  ];
  const help = maskText(readText(error, "help"));
  if (help) block.push(`${paint(layout, "yellow", "help:")} ${line(state, help)}`);
  for (const frame of maskText(layout.framesOf?.(error, ancestors) ?? "").split("\n")) {
    if (frame)
      block.push(paint(layout, "dim", (layout.frameIndent ?? "") + line(state, frame.trim())));
  }

  const inner = { ...state, ancestors: [...ancestors, error] };
  return [
    ...block,
    ...(members ? memberLines(members, inner) : []),
    ...(soFar ? labelled("so far", childBlock(soFar, inner), inner) : []),
    ...(list ? [] : layout.heldLines(error, inner)),
    ...causeLines(error, inner),
  ];
}

function causeLines(error: unknown, state: DrawState): string[] {
  const cause = causeOf(error);
  if (cause === undefined) return [];
  const block = childBlock(cause, state);
  const isInMessage =
    isUnexpected(error) &&
    maskText(readText(error, "message")).endsWith(maskText(describe(cause))) &&
    (!membersOf(cause) || failuresSoFar(cause));
  return isInMessage && !state.layout.repeatsCause?.(cause)
    ? block.slice(1)
    : labelled("caused by", block, state);
}

function memberLines(members: Members, state: DrawState): string[] {
  const groups = groupMembers(members, state.layout, ({ error, path, source, at }) => {
    if (!hasRoom(state)) return undefined;
    const [head, ...rest] = errorBlock(error, state);
    // `formatPath` is safe on any value. Its full length is counted, since all of it was built.
    const pathText = state.budget.spend(formatPath(path as Path));
    const label = (text: string): string => text && `[${line(state, maskText(text))}] `;
    const position = at ? label(`${at.file}:${at.line}:${at.column}`) : "";
    return {
      block: [(source === at?.file ? "" : label(source)) + position + head, ...rest],
      path: clip(pathText, state.layout.maxLength ?? LONGEST_TEXT),
      weight: weightOf(error),
    };
  });
  return drawGroups(groups, members.count, state.layout);
}

/** The lines for one more error, or a mark when there is no room for it. */
export function childBlock(error: unknown, state: DrawState): Block {
  return hasRoom(state) ? errorBlock(error, state) : [TRUNCATED];
}

/** A block after a label, and indented under it. */
export function labelled(label: string, [head, ...rest]: Block, { layout }: DrawState): string[] {
  return [`${paint(layout, "dim", `${label}:`)} ${head}`, ...rest.map((text) => `   ${text}`)];
}

/** Makes masked `text` safe as one line, and counts it and its indent against the budget. */
export function line({ layout, budget, ancestors }: DrawState, text: string): string {
  const { maxLength = LONGEST_TEXT } = layout;
  budget.spend("│  ".repeat(ancestors.length));
  return budget.spend(clip(escapeControls(clip(text, maxLength)), maxLength));
}
