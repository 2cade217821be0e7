import type { Host } from "../host/host.js";
import { StartError, StopError } from "../host/reporting/errors.js";

/**
 * Returns a test for whether an error affects only optional plugins that never started. The report
 * of a start that a signal interrupted includes such errors, but they must not change the exit code.
 */
export function optionalFailureTest(
  host: Host,
  started: ReadonlySet<string>,
): (error: Error) => boolean {
  const optional = new Set(host.list().flatMap(({ name, optional }) => (optional ? name : [])));
  return (error) => {
    if (!StartError.is(error) && !StopError.is(error)) return false;
    const { plugin, skipped = [] }: { plugin: string; skipped?: readonly string[] } = error.data;
    return !started.has(plugin) && [plugin, ...skipped].every((name) => optional.has(name));
  };
}
