import { ValidationError, type Failure, type Path } from "@muster/result";
import type { Draft } from "./draft.js";
import type { Origin } from "./write.js";

/** What a warning says. Neither text may hold a value from the config. */
export interface Wording {
  readonly message: string;
  readonly help?: string | undefined;
}

/** Adds a warning, if anyone asked for them. `path` starts with the plugin's name. */
export function warn(draft: Draft, path: Path, { message, help }: Wording, origin?: Origin): void {
  draft.warnings?.push({ path, error: new ValidationError({ message }, { help }), ...origin });
}
