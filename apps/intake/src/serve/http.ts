import { pluginRef } from "@muster/registry";
import { serverCloser } from "@muster/registry/node";
import * as z from "zod";
import { describeSize, LIMITS, MAX_ERRORS } from "../limits.js";
import { host } from "./host.js";
import { logger } from "./logger.js";
import { buildServer } from "./routes.js";
import { schemas } from "./schemas.js";

/** How long requests under way get to finish once the service is told to stop. */
const GRACE_MS = 30_000;
export const STOP_TIMEOUT_MS = GRACE_MS + 5_000;

/** Never registered. With a stand-in for it, a start checks everything and opens no port. */
export const rehearsal = pluginRef<true>("rehearsal", { optional: true });

host.register("http", {
  description: "The HTTP server",
  options: z.strictObject({
    port: z.int("Must be a port number, from 0 to 65535").min(0).max(65_535).default(8080),
    host: z.string().min(1).default("127.0.0.1"),
    maxErrors: z.int().min(1).max(2000).default(MAX_ERRORS),
    maxBytes: z
      .int()
      .min(1)
      .max(LIMITS.request, `Must be at most ${describeSize(LIMITS.request)}`)
      .default(LIMITS.request),
  }),
  timeoutMs: STOP_TIMEOUT_MS,
  needs: { logger, schemas, rehearsal },
  async start({ options, needs, onStop }) {
    if (needs.rehearsal) return;
    const server = buildServer(needs.schemas, needs.logger, options);
    // These run last first: the requests under way finish before Fastify closes.
    onStop(() => server.close());
    onStop(serverCloser(server.server, { graceMs: GRACE_MS }));
    onStop(() => needs.logger.info("Stopping"));
    await server.listen({ port: options.port, host: options.host });
  },
});
