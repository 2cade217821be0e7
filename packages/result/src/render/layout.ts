import type { Budget } from "../inspect/budget.js";
import type { Members } from "../inspect/members.js";

/** How a tree is drawn: `formatError`, `stack` and the console each have their own. */
export interface Layout {
  /** How many different failures to show of each aggregate. */
  maxShown: number;
  /** How many paths to list for a group of failures with the same text. Default: `maxShown`. */
  maxPaths?: number;
  /** Where to cut a message. Default: the usual limit. */
  maxLength?: number;
  /** How much text to build before stopping. Default: the usual limit. */
  maxBytes?: number;
  /** Default: no colours. */
  paint?: Paint | undefined;
  /** An error's first line, masked. Default: `headline`. */
  firstLine?: FirstLine;
  /** The frames to show under an error. `ancestors` are the errors that hold it. */
  framesOf?: (error: unknown, ancestors: unknown[]) => string;
  /** What stands before each frame. Default: nothing. */
  frameIndent?: string;
  /** The Errors that a value holds other than as its cause or members. Default: `fieldBranches`. */
  heldBy?: (holder: unknown, ancestors: unknown[]) => Branch[];
  /** Whether a cause gets its own line even though the message above it already describes it. */
  repeatsCause?: (cause: unknown) => boolean;
}

/** Gives an error's first line. `ancestors` are the errors that hold it. */
export type FirstLine = (
  error: unknown,
  members: Members | undefined,
  budget: Budget,
  ancestors: unknown[],
) => string;

/**
 * An error to show under another, after a label. If the message above already describes it, its
 * label and first line are left out.
 */
export type Branch = [label: string, error: unknown, isInMessage?: boolean];

/** Gives `text` a colour. */
export type Paint = (style: "dim" | "red" | "yellow" | "cyan", text: string) => string;
