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
import { paint } from "./look.js";
import type { Look, Walk } from "./look.js";
import { escapeControls } from "./text.js";

/** The lines that show any value, with all that is under it: masked, escaped and bounded. */
export function drawTree(error: unknown, look: Look): Block {
  const budget = new Budget(undefined, undefined, look.maxBytes);
  return errorBlock(error, { look, budget, above: [] });
}

function errorBlock(error: unknown, walk: Walk): Block {
  const { look, budget, above } = walk;
  if (above.includes(error)) return [CIRCULAR];
  const soFar = failuresSoFar(error);
  // A bare list is what neverthrow's `combineWithAllErrors` fails with.
  const list = errorsOf(error);
  const members = soFar ? undefined : (membersOf(error) ?? list);
  const block: Block = [
    paint(look, "red", line(walk, look.headline(error, members, budget, above))),
  ];
  const help = maskText(readText(error, "help"));
  if (help) block.push(`${paint(look, "yellow", "help:")} ${line(walk, help)}`);
  for (const frame of maskText(look.framesOf?.(error, above) ?? "").split("\n")) {
    if (frame) block.push(paint(look, "dim", (look.frameIndent ?? "") + line(walk, frame.trim())));
  }

  const inner = { ...walk, above: [...above, error] };
  return [
    ...block,
    ...(members ? memberLines(members, inner) : []),
    ...(soFar ? labelled("so far", branch(soFar, inner), inner) : []),
    ...(list ? [] : look.heldLines(error, inner)),
    ...causeLines(error, inner),
  ];
}

function causeLines(error: unknown, walk: Walk): string[] {
  const cause = causeOf(error);
  if (cause === undefined) return [];
  const block = branch(cause, walk);
  const isSaid =
    isUnexpected(error) &&
    maskText(readText(error, "message")).endsWith(maskText(describe(cause))) &&
    (!membersOf(cause) || failuresSoFar(cause));
  return isSaid && !walk.look.repeats?.(cause)
    ? block.slice(1)
    : labelled("caused by", block, walk);
}

function memberLines(members: Members, walk: Walk): string[] {
  const groups = groupMembers(members, walk.look, ({ error, path, source, at }) => {
    if (!hasRoom(walk)) return undefined;
    const [head, ...rest] = errorBlock(error, walk);
    // `formatPath` reads anything safely. It is paid for whole, since all of it was worked out.
    const place = walk.budget.spend(formatPath(path as Path));
    const origins = [source !== at?.file && source, at && `${at.file}:${at.line}:${at.column}`];
    const labels = origins.map((origin) => (origin ? `[${line(walk, maskText(origin))}] ` : ""));
    return {
      block: [labels.join("") + head, ...rest],
      place: clip(place, walk.look.maxLength ?? LONGEST_TEXT),
      weight: weightOf(error),
    };
  });
  return drawGroups(groups, members.count, walk.look);
}

/** The lines for one more error, or a mark when there is no room for it. */
export function branch(error: unknown, walk: Walk): Block {
  return hasRoom(walk) ? errorBlock(error, walk) : [TRUNCATED];
}

/** A block after a label, and indented under it. */
export function labelled(label: string, [head, ...rest]: Block, { look }: Walk): string[] {
  return [`${paint(look, "dim", `${label}:`)} ${head}`, ...rest.map((text) => `   ${text}`)];
}

/** Makes masked `text` safe as one line, and pays for it and for the indent that it will get. */
export function line({ look, budget, above }: Walk, text: string): string {
  const { maxLength = LONGEST_TEXT } = look;
  budget.spend("│  ".repeat(above.length));
  return budget.spend(clip(escapeControls(clip(text, maxLength)), maxLength));
}
