import { envLayer } from "@muster/registry";
import { fileLayer, findModules, runHost } from "@muster/registry/node";
import { formatError } from "@muster/result";
import { traceStartup } from "@muster/telemetry/opentelemetry";
import { Command } from "commander";
import { parse } from "yaml";
import { host } from "./contracts/host.js";
import "./plugins/delivery.js";
import "./plugins/health.js";
import "./plugins/http.js";
import "./plugins/log.js";
import "./plugins/send.js";
import "./providers/file.js";
import "./providers/smtp.js";
import "./providers/webhook.js";

/** The `courier` command. It exits with 1 after any failure. */
export async function main(argv: string[]): Promise<void> {
  const command: Command = new Command("courier")
    .description("A notification gateway. COURIER__PLUGIN__KEY variables override the config.")
    .option("--config <file>", "a YAML or JSON file")
    .option("--plugins <paths...>", "files or folders with your own providers and features")
    .option("--check", "report every mistake in the config, and start nothing")
    .parse(argv);
  const flags = command.opts<{ config?: string; plugins?: string[]; check?: boolean }>();
  const fail = (error: unknown): never => command.error(formatError(error));

  const options = {
    modules: findModules({ paths: flags.plugins ?? [] }).match((found) => found, fail),
    config: [
      flags.config === undefined ? undefined : fileLayer(flags.config, { parse }),
      envLayer("COURIER", process.env),
    ],
  };
  if (!flags.check)
    return runHost(host, { ...options, onEvent: traceStartup(), shutdownMs: 24_000 });
  await host.check(options).match((names) => console.log(`Would start ${names.join(", ")}`), fail);
}
