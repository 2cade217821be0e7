import type { Failure, Path } from "@muster/result";
import type { Origin } from "./write.js";

/** The result of checking one set of options for one plugin. */
export interface Verdict {
  /** The last step that ran. `unanswered` is a missed deadline or an abort. */
  readonly stage: "schema" | "prepare" | "unanswered";
  /** With paths inside the plugin's options. */
  readonly failures: readonly Failure<Error>[];
  /** What the schema gave back. */
  readonly options?: unknown;
  readonly prepared?: unknown;
  /** What the schema was given, if variables made that differ from the draft's `settings`. */
  readonly input?: unknown;
  /** Where the key at a path was written, if a layer has a name. */
  readonly originOfKey?: (path: Path) => Origin;
}

/** Checks options with the schema and then, if they pass and `last` says so, with `prepare`. */
export type Attempt = (options: unknown, last: "schema" | "prepare") => Promise<Verdict>;

/** Checks the options of the plugin with this name, and says where each failure came from. */
export type Examine = (name: string, attempt: Attempt) => Promise<Verdict>;
