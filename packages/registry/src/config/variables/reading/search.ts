import type { Failure, Path } from "@muster/result";
import type { Attempt } from "../../examine.js";
import { optionsOf } from "../../provenance.js";
import type { Write } from "../../write.js";
import { Trial } from "./trial.js";
import { readAs, type Variable } from "./variable.js";

/** The latest failures for each reading of a variable. */
type Refusals = Partial<Record<"text" | "json", readonly Failure<Error>[]>>;

/** The state of the search for a reading of one plugin's variables that the plugin accepts. */
export class Search {
  readonly refusals = new Map<Variable, Refusals>();
  /** The variables whose text was refused, and not only by one branch of a union. They stay JSON whatever else is tried. */
  readonly certain = new Set<Variable>();
  /** The paths at which there were more mixes of text and JSON than were tried. */
  readonly givenUp: Path[] = [];
  /** The check of a guess timed out. The best reading is kept, and no more are tried. */
  hasTimedOut = false;
  /** The last step of each trial. */
  upTo: "schema" | "prepare" = "schema";

  constructor(
    /** The variables that no later layer has replaced. */
    readonly inUse: readonly Variable[],
    /** Those of them that have two readings. */
    readonly variables: readonly Variable[],
    /** The best reading so far. */
    public best: Trial,
    private readonly writes: readonly Write[],
    private readonly attempt: Attempt,
  ) {}

  /** No other reading is worth a try: this one passes, or time has run out. */
  get isOver(): boolean {
    return this.hasTimedOut || this.best.hasPassed || this.best.verdict.stage === "unanswered";
  }

  /** Tries the best reading with each of these variables read the other way. */
  async tryFlipping(variables: readonly Variable[]): Promise<Trial> {
    const json = new Set(this.best.json);
    for (const variable of variables) if (!json.delete(variable)) json.add(variable);
    const options = optionsOf(readAs(this.writes, (variable) => json.has(variable)));
    return new Trial(json, await this.attempt(options, this.upTo));
  }

  /** Whether a trial fails the schema, where the best reading got as far as `prepare`. */
  failsEarlier({ verdict }: Trial): boolean {
    return this.best.verdict.stage === "prepare" && verdict.stage === "schema";
  }

  /** Records a trial's failures for a variable, at its path or at the one given. */
  note(trial: Trial, variable: Variable, path = variable.path): void {
    const refusals = trial.refusalsAt(path);
    if (!refusals.length) return;
    const reading = trial.json.has(variable) ? "json" : "text";
    this.refusals.set(variable, { ...this.refusals.get(variable), [reading]: refusals });
  }
}
