import { defineHost, extensionPoint, pluginRef } from "@muster/registry";
import type { ExtensionPoint, Host, PluginRef } from "@muster/registry";
import type { RouteOptions } from "fastify";
import type { Result, ResultAsync } from "neverthrow";
import type { Logger } from "pino";
import type { Message } from "./provider.js";

/** A Fastify route. It needs the bearer token, if one is set, unless it is `public`. */
export type Route = RouteOptions & { public?: boolean };

/** A question that `GET /ready` asks. An Err, a throw or two seconds of silence mean "not ready". */
export interface Check {
  name: string;
  run(): Result<unknown, Error> | PromiseLike<Result<unknown, Error>>;
}

export interface Delivery {
  channels: string[];
  send(message: Message, signal?: AbortSignal): ResultAsync<void, Error>;
}

export const host: Host = defineHost("courier", { global: true });

export const routes: ExtensionPoint<Route> = extensionPoint("routes");
export const checks: ExtensionPoint<Check> = extensionPoint("checks");
/** Called late in a shutdown, a second before the server cuts the requests that are left. */
export const cutoffs: ExtensionPoint<() => void> = extensionPoint("cutoffs");

export const log: PluginRef<Logger> = pluginRef("log");
export const delivery: PluginRef<Delivery> = pluginRef("delivery");
