import { expectName } from "@muster/internal";
import { quote } from "../../keys/quote.js";
import type { ConfigLayer } from "../config.js";
import { defineLayer, openerOf } from "../layer.js";
import { traceSources } from "../sources.js";

/**
 * Gives a layer a name, which becomes the `source` of each failure at a value that it set. Around
 * a `fileLayer` or an `envLayer`, it replaces the file's or the variable's name. `at` is kept.
 * A value that several layers set has no source, and the help of a schema's refusal lists them.
 *
 * @example
 * await host.check({ config: [defaults, namedLayer("flags", { db: { pool: "5" } })] });
 * // db.pool: [flags] Invalid input: expected number, received string
 */
export function namedLayer(name: string, values: ConfigLayer | undefined): ConfigLayer {
  expectName("name", name);
  return defineLayer(name, async (waiting) => {
    const add = await openerOf(values)?.(waiting);
    return (draft, source = name) => {
      traceSources(draft);
      if (add) add(draft, source);
      else draft.add(values, `the layer ${quote(name)}`, source);
    };
  });
}
