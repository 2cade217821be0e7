import { isPlainObject } from "@muster/internal";
import { UnexpectedError, ValidationError, type Failure, type Path } from "@muster/result";
import { contenders, type Claim } from "../keys/clash.js";
import type { Configurable } from "../options/check-options.js";
import { describeKind } from "../options/describe-kind.js";
import type { Examine } from "./examine.js";
import { merge, setsNothing } from "./merge.js";
import type { WritersAt } from "./provenance.js";
import { toOrigin, type Locate, type Write } from "./write.js";

/** What all the layers together say about one name. */
export interface Setting {
  readonly isOn: boolean;
  readonly options: unknown;
}

/** The plugins of one check, by name. */
export interface Plugins {
  readonly claims: ReadonlyMap<string, readonly (Claim & Configurable)[]>;
  readonly standIns: ReadonlyMap<string, unknown>;
  /** The names of the plugins that are imported if a layer names them. */
  readonly available?: ReadonlySet<string> | undefined;
}

/** One plugin that is on, after its options were checked. */
export interface CheckedPlugin {
  readonly draft: Draft;
  readonly name: string;
  /** With each variable as the schema received it: as text or as JSON. */
  readonly writes: readonly Write[];
  readonly writersAt: WritersAt;
}

/** What a kind of layer adds to a plugin's check: warnings, and positions or help for its failures. */
export type Review = (plugin: CheckedPlugin, failures: Failure<Error>[]) => Failure<Error>[];

/**
 * The config of one check, to which each layer adds in turn. A layer may come from another release
 * of this package than the host. So members are only ever added, and a layer must also work with a
 * draft that lacks the optional ones.
 */
export class Draft {
  readonly settings = new Map<string, Setting>();
  /** By plugin name, earliest first. */
  readonly writes = new Map<string, Write[]>();
  /** Each plugin name, each time that a layer names it. Variables do not count. */
  readonly order: string[] = [];
  failures: Failure<ValidationError | UnexpectedError>[] = [];
  /** A layer could not be read, so nobody knows what the options are or which plugins are off. */
  isIncomplete = false;
  /** Settings that are almost surely mistakes. The check sets it after merging, if they are wanted. */
  declare warnings?: Failure<ValidationError>[];
  // The layers that need the members below set them, which keeps their code out of other bundles.
  declare traceName?: (failure: Failure<Error>) => Failure<Error>;
  declare examine?: Examine;
  /** By name, so that layers from two copies of this package do not add the same review twice. */
  declare reviews?: Map<string | symbol, Review>;
  /** Adds the warnings about plugins that no layer names, and that are therefore not examined. */
  declare warnOfUnnamed?: () => void;

  constructor(readonly plugins: Plugins) {}

  /** Adds options by plugin name. They often come from outside, so bad ones are a failure. */
  add(values: unknown, what: string, source?: string, locate?: Locate): void {
    if (isPlainObject(values)) {
      for (const name of Object.keys(values)) {
        const addOne = (): void => {
          const given = values[name];
          if (given === undefined) return;
          this.set(name, given, source, locate);
          this.order.push(name);
        };
        this.guard([name], addOne, source);
      }
    } else if (values !== undefined) {
      const message = `Expected ${what} to be a plain object of options by plugin name, got ${describeKind(values)}`;
      this.fail([], new ValidationError({ message }), source);
    }
  }

  set(name: string, given: unknown, source: string | undefined, locate?: Locate): void {
    const { isOn = true, options: earlier } = this.settings.get(name) ?? {};
    const turnsOn = typeof given === "boolean" ? given : undefined;
    const value = turnsOn === undefined ? given : undefined;
    const options = value === undefined ? earlier : merge(earlier, value);
    this.settings.set(name, { isOn: turnsOn ?? (isOn || !setsNothing(given)), options });
    this.record(name, { source, path: [], value, turnsOn, locate });
  }

  record(name: string, write: Write): void {
    if (!this.writes.get(name)?.push(write)) this.writes.set(name, [write]);
  }

  fail(path: Path, error: ValidationError | UnexpectedError, source?: string): void {
    this.failures.push({ path, error, ...toOrigin(source) });
  }

  /** Runs work that reads the user's objects, whose getters may throw. */
  guard(path: Path, work: () => void, source?: string): void {
    try {
      work();
    } catch (cause) {
      this.fail(path, new UnexpectedError({ cause }), source);
    }
  }

  /** Forgets all that the layers say about a name, with its failures. */
  leaveOut(name: string): void {
    this.settings.delete(name);
    this.writes.delete(name);
    this.failures = this.failures.filter(({ path }) => path[0] !== name);
  }
}

/** The schema of the plugin with this name. */
export function schemaOf({ plugins }: Draft, name: string): Configurable["schema"] {
  return contenders(plugins.claims.get(name) ?? [])[0]?.schema;
}
