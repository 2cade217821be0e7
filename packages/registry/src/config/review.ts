import type { Failure } from "@muster/result";
import type { Write } from "./write.js";
import type { Verdict } from "./examine.js";
import type { WritersAt } from "./provenance.js";

/** One plugin that is on, after its options were checked. */
export interface CheckedPlugin {
  readonly name: string;
  /** With each variable as the schema received it: as text or as JSON. */
  readonly writes: readonly Write[];
  readonly writersAt: WritersAt;
  readonly verdict: Verdict;
}

/** What one kind of layer adds to the result of checking a plugin's options. */
export interface Review {
  /** Gives the failure with a position or with more help. Its path is inside the options. */
  readonly explain?: (failure: Failure<Error>, plugin: CheckedPlugin) => Failure<Error>;
  /** Called only if someone asked for warnings. */
  readonly warn?: (plugin: CheckedPlugin) => void;
}
