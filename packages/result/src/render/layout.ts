import type { Budget } from "../inspect/budget.js";
import type { Members } from "../inspect/members.js";

/** How a tree is drawn: `formatError`, `stack` and the console each have their own. */
export interface Layout {
  /** Default: no colours. */
  paint?: ((style: Style, text: string) => string) | undefined;
  /** How many different failures to show of each aggregate. */
  maxShown: number;
  /** How many paths to list for a group of failures with the same text. */
  maxPaths: number;
  /** Where to cut a message. Default: the usual limit. */
  maxLength?: number;
  /** How much text to build before stopping. Default: the usual limit. */
  maxBytes?: number;
  /** An error's first line, masked. `ancestors` are the errors that hold it. */
  headline: (
    error: unknown,
    members: Members | undefined,
    budget: Budget,
    ancestors: unknown[],
  ) => string;
  /** The frames to show under an error. */
  framesOf?: (error: unknown, ancestors: unknown[]) => string;
  /** What stands before each frame. Default: nothing. */
  frameIndent?: string;
  /** The lines for the Errors that a value holds other than as its cause or members. */
  heldLines: (holder: unknown, state: DrawState) => string[];
  /** Whether a cause gets its own line even though the message above it already describes it. */
  repeatsCause?: (cause: unknown) => boolean;
}

/** The state of drawing a tree, at one of its levels. */
export interface DrawState {
  layout: Layout;
  budget: Budget;
  /** The errors that hold the one being shown. */
  ancestors: unknown[];
}

export type Style = "dim" | "red" | "yellow" | "cyan";

/** `text` in a style, if the layout has colours. */
export function paint(layout: Layout, style: Style, text: string): string {
  return layout.paint?.(style, text) ?? text;
}
