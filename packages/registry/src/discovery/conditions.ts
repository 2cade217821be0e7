/** The `exports` conditions that an `import` matches in this process, `--conditions` included. */
export function importConditions(): Set<string> {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const given = flags.matchAll(/(?:^|\s)(?:-C|--conditions)[=\s]+"?([^\s"]+)/g);
  const conditions = new Set(["node", "import", ...Array.from(given, ([, name = ""]) => name)]);
  if (!flags.includes("--no-addons")) conditions.add("node-addons");
  if (Reflect.get(process.features, "require_module")) conditions.add("module-sync");
  return conditions;
}
