import { expectKnownKeys, misuse, sortBy } from "@muster/internal";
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

/** The values that the plugins of one start have added to each extension point. */
export class Contributions {
  readonly #added = new Map<string, Added[]>();
  /** By point and way of sorting. They are frozen, because readers share them. */
  readonly #lists = new Map<string, List>();
  readonly #positions: ReadonlyMap<string, number>;

  /** `named` has the plugins in the order in which the config last names them. */
  constructor(named: Iterable<string>) {
    this.#positions = new Map([...named].map((name, index) => [name, index]));
  }

  /** What a function in a plugin's `extend` does. */
  add(by: Instance, point: string, value: unknown, options: ExtendOptions = {}): void {
    const plugin = by.step.plugin.key;
    if (by.state !== "starting") {
      throw new TypeError(
        `Plugin ${quote(plugin)} cannot extend ${quote(point)} after its start has settled. ` +
          "Call extend before start returns, and await whatever calls it.",
      );
    }
    expectKnownKeys("extend", options, ["order"]);
    const { order = 0 } = options;
    if (typeof order !== "number" || Number.isNaN(order)) throw misuse("order", "a number", order);
    const added = { by, item: Object.freeze({ plugin, value }), order };
    if (!this.#added.get(point)?.push(added)) this.#added.set(point, [added]);
  }

  /** Call this only after all the plugins that extend the point have settled. */
  listOf(point: AnyPoint): List {
    const id = `${sortsByConfig(point)} ${point.name}`;
    const list = this.#lists.get(id) ?? Object.freeze(this.#sort(point));
    this.#lists.set(id, list);
    return list;
  }

  #sort(point: AnyPoint): List {
    const kept = this.#added.get(point.name)?.filter(({ by }) => by.state !== "failed") ?? [];
    const positions = sortsByConfig(point) ? this.#positions : undefined;
    const position = ({ item }: Added): number => positions?.get(item.plugin) ?? -1;
    return sortBy(kept, ({ item }) => item.plugin)
      .sort((a, b) => a.order - b.order || position(a) - position(b))
      .map(({ item }) => item);
  }
}
