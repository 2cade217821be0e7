import { misuse } from "@muster/internal";

/** Refuses `retry(s, 3)` and its like, which would otherwise run on the defaults in silence. */
export function expectOptions(options: unknown): void {
  if (typeof options !== "object" || !options) throw misuse("options", "an object", options);
}
