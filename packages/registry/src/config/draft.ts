import { isPlainObject } from "@muster/internal";
import { UnexpectedError, ValidationError, type Failure, type Path } from "@muster/result";
import { describeKind } from "../options/describe-kind.js";
import type { Claim } from "../keys/clash.js";
import type { Configurable } from "../options/check-options.js";
import type { Examine } from "./examine.js";
import { merge } from "./merge.js";

/** What all the layers together say about one name. */
export interface Setting {
  readonly isOn: boolean;
  readonly options: unknown;
}

/** What one layer says about one name, at one path in its options. */
export interface Write {
  /** The layer's name, or the variable's. */
  readonly source: string | undefined;
  readonly path: Path;
  /** `undefined` where the plugin is only turned on or off. */
  readonly value: unknown;
  /** It is a variable without text, and so without a value. */
  readonly isEmpty?: boolean;
}

/** The plugins of one check, by name. */
export interface Plugins {
  readonly claims: ReadonlyMap<string, readonly (Claim & Configurable)[]>;
  readonly standIns: ReadonlyMap<string, unknown>;
}

/** The config of one check, to which each layer adds in turn. */
export class Draft {
  readonly settings = new Map<string, Setting>();
  /** By plugin name, earliest first. */
  readonly writes = new Map<string, Write[]>();
  readonly failures: Failure<ValidationError | UnexpectedError>[] = [];
  /** A file could not be read, so nobody knows what the options are or which plugins are off. */
  isIncomplete = false;
  // The layers that need these two bring them, which keeps their code out of other bundles.
  traceName: ((failure: Failure<Error>) => Failure<Error>) | undefined;
  examine: Examine | undefined;

  constructor(readonly plugins: Plugins) {}

  /** Adds options by plugin name. They often come from outside, so bad ones are a failure. */
  add(values: unknown, what: string, source?: string): void {
    if (isPlainObject(values)) {
      for (const name of Object.keys(values)) {
        this.guard([name], () => this.set(name, values[name], source), source);
      }
    } else if (values !== undefined) {
      const message = `Expected ${what} to be a plain object of options by plugin name, got ${describeKind(values)}`;
      this.fail([], new ValidationError({ message }), source);
    }
  }

  set(name: string, given: unknown, source: string | undefined): void {
    if (given === undefined) return;
    const earlier = this.settings.get(name)?.options;
    const value = typeof given === "boolean" ? undefined : given;
    const options = value === undefined ? earlier : merge(earlier, value);
    this.settings.set(name, { isOn: given !== false, options });
    this.record(name, { source, path: [], value });
  }

  record(name: string, write: Write): void {
    if (!this.writes.get(name)?.push(write)) this.writes.set(name, [write]);
  }

  fail(path: Path, error: ValidationError | UnexpectedError, source?: string): void {
    this.failures.push(source ? { path, error, source } : { path, error });
  }

  /** Runs work that reads the user's objects, whose getters may throw. */
  guard(path: Path, work: () => void, source?: string): void {
    try {
      work();
    } catch (cause) {
      this.fail(path, new UnexpectedError({ cause }), source);
    }
  }
}
