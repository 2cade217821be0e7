import { ValidationError, type Path } from "@muster/result";
import type { Draft } from "./draft.js";
import type { Origin, Wording } from "./write.js";

export function toMistake({ message, help }: Wording): ValidationError {
  return new ValidationError({ message }, { help });
}

/** Adds a warning, if anyone asked for them. `path` starts with the plugin's name. */
export function warn(draft: Draft, path: Path, wording: Wording, origin?: Origin): void {
  draft.warnings?.push({ path, error: toMistake(wording), ...origin });
}
