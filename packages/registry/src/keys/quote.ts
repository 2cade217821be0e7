const LONGEST_QUOTE = 100;
const MOST_LISTED = 10;

/** A name as a message shows it: in quotes, escaped, and cut short if it is very long. */
export function quote(name: string): string {
  return JSON.stringify(name.length > LONGEST_QUOTE ? `${name.slice(0, LONGEST_QUOTE)}…` : name);
}

/** The first few names and a count of the rest: `"a", "b" and 498 more`. */
export function quoteSome(names: readonly string[], separator = ", "): string {
  const rest = names.length - MOST_LISTED;
  const listed = names.slice(0, MOST_LISTED).map(quote).join(separator);
  return rest > 0 ? `${listed} and ${rest} more` : listed;
}

/** What a message adds after an entry that a plugin owns: ` (plugin "pdf")`. */
export function ofPlugin(plugin: string | undefined): string {
  return plugin ? ` (plugin ${quote(plugin)})` : "";
}
