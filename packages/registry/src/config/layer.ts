import { hasBrand } from "@muster/internal";
import type { Draft } from "./draft.js";

/** How long a layer may take to open, and the signal that cancels it. */
export interface Waiting {
  readonly timeoutMs: number;
  readonly signal: AbortSignal | undefined;
}

/** Adds what a layer holds to the draft, under `source` if `namedLayer` gave it one. */
export type AddLayer = (draft: Draft, source?: string) => void;

/** Reads whatever a layer has to wait for, once in each check. Never rejects. */
export type OpenLayer = (waiting: Waiting) => AddLayer | Promise<AddLayer>;

/** Copies of this package share this mark. Its version must change if `Draft` changes or loses a member. */
const LAYER = /* @__PURE__ */ Symbol.for("muster.layer");
const VERSION = 1;
const OPEN = /* @__PURE__ */ Symbol.for("muster.layer.open");

/** How to open `layer`, if it is more than plain data. */
export function openerOf(layer: unknown): OpenLayer | undefined {
  // Sound because only `defineLayer` sets the brand.
  return hasBrand(layer, LAYER, VERSION) ? (layer as Record<symbol, OpenLayer>)[OPEN] : undefined;
}

/**
 * A layer that is more than plain data. Its one key throws, so that a spread or an older host,
 * which would treat it as plain data, fails instead of finding it empty.
 */
export function defineLayer(name: string, open: OpenLayer): object {
  return Object.freeze({
    [LAYER]: VERSION,
    [OPEN]: open,
    get [name](): never {
      throw new TypeError(
        `The config layer ${JSON.stringify(name)} was read as plain data. Give it as an item of ` +
          "`config`, to a host made by a copy of @muster/registry that is as new as the layer's.",
      );
    },
  });
}
