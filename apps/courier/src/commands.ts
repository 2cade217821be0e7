import { configSchema, describeHost, type CheckOptions, type Plugins } from "@muster/registry";
import { formatPath, orThrow } from "@muster/result";
import { composeSchema } from "@muster/strategy";
import { host, providers } from "./index.js";

type Options = CheckOptions & { plugins: Plugins };

/** The lines that a command prints. It starts nothing, and throws the report of a bad config. */
export async function linesOf(command: string | undefined, options: Options): Promise<string[]> {
  if (!command) return [`Would start ${orThrow(await host.check(options)).join(", ")}`];
  if (command === "schema") {
    const at = { "delivery.providers.*": providers, "delivery.channels.*": composeSchema };
    return [JSON.stringify(orThrow(await configSchema(host, { ...options, at })), null, 2)];
  }
  const { plugins } = orThrow(await describeHost(host, options));
  if (command === "plugins") {
    const on = Object.fromEntries(plugins.map((plugin) => [plugin.name, plugin]));
    return Object.entries({ ...options.plugins, ...on }).map(([name, { version, ...about }]) => {
      const from = about.package ? ` (${about.package} ${version ?? ""})` : "";
      return `${name}: ${Object.hasOwn(on, name) ? "on" : "off"}${from}  ${about.description ?? ""}`;
    });
  }
  return plugins.flatMap(({ name, settings }) =>
    settings.map(({ path, value, source = "", at }) => {
      const place = at ? `${at.file}:${at.line}:${at.column}` : source;
      return `${formatPath([name, ...path])}: [${place}] ${JSON.stringify(value)}`;
    }),
  );
}
