import { expectKnownKeys, misuse, setOwn } from "@muster/internal";
import { quote } from "../../keys/quote.js";
import type { ExtendOptions } from "../defining/context.js";
import { sortsByConfig, type AnyPoint, type Contribution } from "../defining/extension-point.js";
import type { Instance } from "./instance.js";

type List = readonly Contribution<unknown>[];

interface Added {
  readonly by: Instance;
  readonly item: Contribution<unknown>;
  readonly order: number;
}

const OPTIONS: readonly (keyof ExtendOptions)[] = ["order"];

/** The values that the plugins of one start have added to each extension point. */
export class Contributions {
  readonly #added = new Map<string, Added[]>();
  readonly #lists = new Map<string, { byName: List; byConfig: List }>();
  readonly #positions: ReadonlyMap<string, number>;

  /** `positions` says where the config last names each plugin, from 0. */
  constructor(positions: ReadonlyMap<string, number>) {
    this.#positions = positions;
  }

  /** The `extend` of a plugin's context. */
  extendFor(by: Instance): object {
    const extend = {};
    for (const [as, { name }] of by.step.plugin.extends) {
      setOwn(extend, as, (value: unknown, options?: ExtendOptions) => {
        if (by.state !== "starting") throw tooLate(by.step.plugin.key, name);
        const item = Object.freeze({ plugin: by.step.plugin.key, value });
        const added = { by, item, order: options === undefined ? 0 : orderOf(options) };
        if (!this.#added.get(name)?.push(added)) this.#added.set(name, [added]);
      });
    }
    return extend;
  }

  /** Makes a point's lists, once all that extend it have settled. They are frozen, as readers share them. */
  close(point: string): void {
    const kept = (this.#added.get(point) ?? []).filter(({ by }) => by.state === "started");
    const position = ({ item }: Added): number => this.#positions.get(item.plugin) ?? -1;
    const toList = (sorted: Added[]): List => Object.freeze(sorted.map(({ item }) => item));
    const byName = toList(
      kept.sort((a, b) => a.order - b.order || compare(a.item.plugin, b.item.plugin)),
    );
    const byConfig = toList(kept.sort((a, b) => a.order - b.order || position(a) - position(b)));
    this.#lists.set(point, { byName, byConfig });
    this.#added.delete(point);
  }

  listOf(point: AnyPoint): List {
    return this.#lists.get(point.name)?.[sortsByConfig(point) ? "byConfig" : "byName"] ?? [];
  }
}

function orderOf(options: ExtendOptions): number {
  expectKnownKeys("extend", options, OPTIONS);
  const { order = 0 } = options;
  if (typeof order !== "number" || Number.isNaN(order)) throw misuse("order", "a number", order);
  return order;
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function tooLate(plugin: string, point: string): TypeError {
  return new TypeError(
    `Plugin ${quote(plugin)} cannot extend ${quote(point)} after its start has settled. ` +
      "Call extend before start returns, and await whatever calls it.",
  );
}
