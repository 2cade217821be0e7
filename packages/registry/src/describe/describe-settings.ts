import { isPlainObject } from "@muster/internal";
import { serializeError, type Failure, type Path } from "@muster/result";
import { childOf, isContainer, leavesOf } from "../config/paths.js";
import { optionsOf, provenanceOf } from "../config/provenance.js";
import { originOf, type Write } from "../config/write.js";

/** One value in a plugin's options, and where it came from. */
export interface SettingDescription extends Pick<Failure, "source" | "at"> {
  /** Inside the plugin's options, so without the plugin's name. */
  path: Path;
  /**
   * As it was read, before the schema. It is masked and bounded as by `serializeError`. It is
   * `"[Redacted]"` if it came from a secret's file, or from a placeholder such as `${API_TOKEN}`.
   */
  value: unknown;
}

const REDACTED = "[Redacted]";

/**
 * The leaves of a plugin's options as its schema received them. An empty object or list is a leaf.
 * Call it after the check, which reads the secrets and decides which variables are JSON.
 */
export function describeSettings(plugin: string, writes: readonly Write[]): SettingDescription[] {
  const options = optionsOf(writes);
  const writersAt = provenanceOf(writes);
  // Masked as a whole, because a parent's key or a neighbour can mark a value as secret. The
  // plugin's name counts only for a bare value: not every option of `auth` is a secret.
  const masked = maskUnder(isContainer(options) ? "options" : plugin, options);

  return leavesOf(options).flatMap(([path, value]) => {
    const write = writersAt(path).at(-1);
    if (!write || (!path.length && isPlainObject(value))) return [];
    const isSecret = write.isSecret ?? write.placeholders?.some(isSecretName);
    const shown = isSecret ? REDACTED : path.reduce(childOrMask, masked);
    return [{ path, value: shown, ...originOf(write, path) }];
  });
}

/** A value as `serializeError` shows it under this key. */
function maskUnder(key: string, value: unknown): unknown {
  return childOf(serializeError({ [key]: value }).value, key);
}

function isSecretName(name: string): boolean {
  return maskUnder(name, "text") === REDACTED;
}

/** A text where an object or a list stood is the mask for all that was inside it. */
function childOrMask(masked: unknown, key: string | number): unknown {
  return isContainer(masked) ? childOf(masked, key) : masked;
}
