/** Each public entry point of the libraries, and the name of its report in the package's `api/`. */
export const ENTRY_POINTS = Object.entries({
  result: ["index", "http"],
  registry: ["index", "node", "yaml"],
  strategy: ["index"],
  telemetry: ["opentelemetry", "sentry"],
}).flatMap(([library, entries]) =>
  entries.map((entry) => {
    const parts = entry === "index" ? [library] : [library, entry];
    return { library, entry, specifier: `@muster/${parts.join("/")}`, report: parts.join("-") };
  }),
);
