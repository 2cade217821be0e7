import { findModules, findPlugins, runHost } from "@muster/registry/node";
import { formatError, MultiError, type Failure } from "@muster/result";
import { traceStartup } from "@muster/telemetry/opentelemetry";
import { Argument, Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { linesOf } from "./commands.js";
import { configOf } from "./config.js";
import { host } from "./contracts/host.js";
import "./plugins/delivery.js";
import "./plugins/health.js";
import "./plugins/http.js";
import "./plugins/log.js";
import "./plugins/send.js";
import "./providers/file.js";
import "./providers/smtp.js";
import "./providers/webhook.js";

type Switches = Partial<Record<"check" | "strict" | "expandEnv", boolean>>;

/** The `courier` command. It exits with 1 after any failure. */
export async function main(argv: string[]): Promise<void> {
  const command: Command = new Command("courier")
    .description("A notification gateway. COURIER__PLUGIN__KEY variables override the config.")
    .addArgument(
      new Argument("[what]", "print it and exit").choices(["plugins", "config", "schema"]),
    )
    .option("--config <file>", "a YAML or JSON file")
    .option("--plugins <paths...>", "files or folders with your own providers and features")
    .option("--check", "report every mistake in the config, and start nothing")
    .option("--strict", "make warnings about the config errors")
    .option("--expand-env", "fill in each ${NAME} in the file")
    .parse(argv);
  const flags = command.opts<Switches & { config?: string; plugins?: string[] }>();
  const fail = (error: unknown): never => command.error(formatError(error));
  const warn = (error: Error): void => console.error(formatError(error).replace(/^.*/, "Warning"));

  const peer = { name: manifest.name, version: manifest.version };
  const installed = findPlugins({ packages: ["courier-plugin-*", "@*/courier-plugin-*"], peer });
  const options = {
    modules: findModules({ paths: flags.plugins ?? [] }).match((found) => found, fail),
    plugins: installed.orTee(flags.strict ? fail : warn).unwrapOr({}),
    config: await configOf(flags.config, flags.expandEnv, flags.strict),
    strict: flags.strict,
    onWarning: (warning: Failure) => warn(new MultiError([warning])),
  };
  const [what] = command.args;
  if (what || flags.check) console.log((await linesOf(what, options).catch(fail)).join("\n"));
  else await runHost(host, { ...options, onEvent: traceStartup(), shutdownMs: 24_000 });
}
