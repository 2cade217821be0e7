import { isUtf8 } from "node:buffer";
import { createHash, timingSafeEqual } from "node:crypto";
import { serverCloser } from "@muster/registry/node";
import { defineError } from "@muster/result";
import { fastifyProblems } from "@muster/result/http";
import Fastify, { type onRequestHookHandler } from "fastify";
import { z } from "zod";
import { cutoffs, host, log, routes } from "../contracts/host.js";
import { token } from "../contracts/token.js";
import { DEADLINE_MS } from "./channel.js";

const refusal = (name: string, status: number, message: string) =>
  defineError(name, { scope: "courier", status, message });
const NotUtf8 = refusal("NotUtf8", 400, "The body is not valid UTF-8");
const Unauthorized = refusal("Unauthorized", 401, "The bearer token is missing or wrong");
const Stopping = refusal("Stopping", 503, "The service is stopping, and did nothing");

/** At shutdown a body has this long to arrive, after the drain. */
const LAST_CALL_MS = 2000;
const GRACE_MS = LAST_CALL_MS + DEADLINE_MS + 1000;

host.register("http", {
  description: "Serves the routes of all the others",
  options: z.strictObject({
    host: z.string().min(1).default("127.0.0.1"),
    port: z.int().min(0).max(65_535).default(8080),
    token: token.optional(),
    drainMs: z.int().min(0).max(15_000).default(0),
  }),
  needs: { routes, cutoffs, log },
  last: true,
  timeoutMs: GRACE_MS + 500,
  async start({ options: { host, port, token, drainMs }, needs, onStop, signal }) {
    const onError = (err: unknown): void => needs.log.warn({ err }, "Request failed");
    const server = Fastify().setErrorHandler(fastifyProblems({ onError }));
    const parseJson = server.getDefaultJsonParser("error", "error");
    server.addContentTypeParser("application/json", { parseAs: "buffer" }, (request, body, done) =>
      isUtf8(body as Buffer) ? parseJson(request, String(body), done) : done(new NotUtf8()),
    );
    let isTooLate = false;
    server.addHook("preHandler", (request, _reply, done) => {
      const isRefused = isTooLate || (signal.aborted && request.routeOptions.url === "/ready");
      done(isRefused ? new Stopping() : undefined);
    });
    for (const { value: route } of needs.routes) {
      const guards = token && !route.public ? [requireToken(token)] : [];
      void server.route({ ...route, onRequest: [guards, route.onRequest ?? []].flat() });
    }
    onStop(() => server.close());
    onStop(serverCloser(server.server, { graceMs: GRACE_MS, delayMs: drainMs }));
    onStop(() => {
      setTimeout(() => (isTooLate = true), drainMs + LAST_CALL_MS).unref();
      for (const { value: cutOff } of needs.cutoffs) setTimeout(cutOff, GRACE_MS - 1000).unref();
    });
    const url = await server.listen({ host, port });
    needs.log.info({ url }, token ? "Listening" : "Listening, with no token");
    return url;
  },
});

function requireToken(token: string): onRequestHookHandler {
  // Hashes are of one length, so the time to compare them tells nothing.
  const hash = (text: string): Buffer => createHash("sha256").update(text).digest();
  return (request, reply, done) => {
    const [, given = ""] = /^Bearer +(.*)/i.exec(request.headers.authorization ?? "") ?? [];
    const isRight = timingSafeEqual(hash(given), hash(token));
    if (!isRight) void reply.header("www-authenticate", "Bearer");
    done(isRight ? undefined : new Unauthorized());
  };
}
