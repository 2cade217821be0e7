import { expectKnownKeys, misuse, setOwn, sortBy } from "@muster/internal";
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
  readonly #lists = new Map<string, { byName: List; byConfig: List }>();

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

  /**
   * Makes a point's lists, once all that extend it have settled. They are frozen, as readers share them.
   * `positions` says where the config last names each plugin, from 0.
   */
  close(point: string, positions: ReadonlyMap<string, number>): void {
    const started = (this.#added.get(point) ?? []).filter(({ by }) => by.state === "started");
    const kept = sortBy(started, ({ item }) => item.plugin);
    const position = ({ item }: Added): number => positions.get(item.plugin) ?? -1;
    const toList = (sorted: Added[]): List => Object.freeze(sorted.map(({ item }) => item));
    const byName = toList(kept.sort((a, b) => a.order - b.order));
    const byConfig = toList(kept.sort((a, b) => a.order - b.order || position(a) - position(b)));
    this.#lists.set(point, { byName, byConfig });
    this.#added.delete(point);
  }

  listOf(point: AnyPoint): List {
    return this.#lists.get(point.name)?.[sortsByConfig(point) ? "byConfig" : "byName"] ?? [];
  }
}

function orderOf(options: ExtendOptions): number {
  expectKnownKeys("extend", options, ["order"]);
  const { order = 0 } = options;
  if (typeof order !== "number" || Number.isNaN(order)) throw misuse("order", "a number", order);
  return order;
}

function tooLate(plugin: string, point: string): TypeError {
  return new TypeError(
    `Plugin ${quote(plugin)} cannot extend ${quote(point)} after its start has settled. ` +
      "Call extend before start returns, and await whatever calls it.",
  );
}
