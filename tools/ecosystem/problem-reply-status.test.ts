// Requests that fail through the client's fault, with errors that do not say so themselves.
import { once } from "node:events";
import { createServer, get, type IncomingMessage, type Server } from "node:http";
import { connect } from "node:net";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import auth from "@fastify/auth";
import basicAuth from "@fastify/basic-auth";
import { serve } from "@hono/node-server";
import { attemptAsync, collectAsync, ContextError, defineError } from "@muster/result";
import { MultiError, orThrow, TimeoutError, UnexpectedError } from "@muster/result";
import { expressProblems, fastifyProblems, problemResponse } from "@muster/result/http";
import express5 from "express";
import express4 from "express4";
import { fastify as newest, type FastifyRequest } from "fastify";
import { fastify as oldest } from "fastify50";
import { Hono, type HonoRequest } from "hono";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { running } from "./problem-servers.js";

const Denied = defineError("Denied", { message: "Log in", status: 401 });
const ReadOnly = defineError("ReadOnly", { message: "Only GET", status: 405 });
const Unlisted = defineError("Unlisted", { message: "secret" });

const OPTIONS = {
  statuses: { TimeoutError: 504, _: 502 },
  isRefusal: (error: unknown) => error instanceof RangeError,
};
const bare = (status: number, title: string) => ({ type: "about:blank", title, status });
const foreign = (fields: object) => Object.assign(new Error("secret"), fields);

/** The status on the reply, the error, and the body that the client must get. */
const ON_THE_REPLY: [string, number, () => unknown, object][] = [
  ["a plain error keeps a 4xx", 404, () => new Error("secret"), bare(404, "Not Found")],
  ["so does a class without a status", 403, () => new Unlisted(), bare(403, "Forbidden")],
  ["so does an aggregate of them", 409, () => MultiError.from(["secret"]), bare(409, "Conflict")],
  ["so does an upstream's 401", 404, () => foreign({ statusCode: 401 }), bare(404, "Not Found")],
  [
    "so does a custom refusal",
    410,
    () => new RangeError("Sold"),
    { ...bare(410, "Gone"), detail: "Sold" },
  ],
  ["a class's status wins", 404, () => new Denied(), expect.objectContaining({ status: 401 })],
  [
    "a name in statuses wins",
    404,
    () => new TimeoutError({ ms: 1 }),
    expect.objectContaining({ status: 504 }),
  ],
  ...[201, 302, 503].map((status): (typeof ON_THE_REPLY)[number] => [
    `a ${status} is not kept`,
    status,
    () => new Error("secret"),
    expect.objectContaining({ status: 502 }) as object,
  ]),
];

const HEADERS = [
  ["www-authenticate", "Bearer", 401, () => new Denied()],
  ["allow", "GET", 405, () => new ReadOnly()],
] as const;

/** Sends part of a body, and closes the connection once `arrived` resolves. */
async function hangUp(url: string, type: string, arrived: Promise<unknown>) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(
    `POST / HTTP/1.1\r\nhost: a\r\ncontent-type: ${type}\r\ncontent-length: 99\r\n\r\n[`,
  );
  await arrived;
  socket.destroy();
}

describe.each([
  // Both have the same methods, but TypeScript cannot call a union of their overloads.
  ["Fastify 5.0", oldest as unknown as typeof newest],
  ["the newest Fastify", newest],
])("%s", (_name, fastify) => {
  function setUp(options = {}) {
    const logged: [level: number, message: string][] = [];
    const write = (line: string) => {
      const { level, err } = JSON.parse(line) as { level: number; err?: Error };
      if (err) logged.push([level, err.message]);
    };
    const app = fastify({ logger: { stream: { write } } });
    const statuses: number[] = [];
    const problems = fastifyProblems(options);
    app.setErrorHandler((error, request, reply) => {
      problems(error, request, reply);
      statuses.push(reply.statusCode);
    });
    onTestFinished(() => app.close());
    return { app, logged, statuses };
  }

  test.each(ON_THE_REPLY)("%s", async (_title, status, make, body) => {
    const { app } = setUp(OPTIONS);
    app.get("/", (_request, reply) => {
      reply.code(status);
      throw make();
    });
    const response = await app.inject("/");
    expect(response.json()).toEqual(body);
    expect(response.json()).toMatchObject({ status: response.statusCode });
  });

  test("an error that is hidden behind a 4xx is logged at info, masked", async () => {
    const { app, logged } = setUp();
    app.get("/", (_request, reply) => reply.code(404).send(new Error("No db://a:Zq9@b")));
    expect((await app.inject("/")).json()).toEqual(bare(404, "Not Found"));
    expect(logged).toEqual([[30, "No db://a:[Redacted]@b"]]);
  });

  test.each(HEADERS)("%s stays on the reply", async (name, value, status, make) => {
    const { app } = setUp();
    app.get("/", (_request, reply) => reply.header(name, value).send(make()));
    const { statusCode, headers } = await app.inject("/");
    expect([statusCode, headers[name]]).toEqual([status, value]);
  });

  test("a failed login through @fastify/auth is a 401", async () => {
    const { app, logged } = setUp(OPTIONS);
    await app.register(auth);
    app.get("/", { preHandler: app.auth([() => Promise.reject(new Error("secret"))]) }, () => "");
    expect((await app.inject("/")).json()).toEqual(bare(401, "Unauthorized"));
    expect(logged).toEqual([[30, "secret"]]);
  });

  describe("@fastify/basic-auth", () => {
    const login = (user: string) => `Basic ${btoa(`${user}:pw`)}`;
    async function validate(user: string) {
      await Promise.resolve();
      if (user !== "ann") throw user === "bob" ? new Error("secret") : new Unlisted();
    }

    test.each([
      [{}, "authorization", "bob", 401, undefined],
      [{}, "authorization", "eve", 401, undefined],
      [{ authenticate: true }, "authorization", "bob", 401, 'Basic charset="UTF-8"'],
      [{ header: "x-login" }, "x-login", "bob", 401, undefined],
      [{ proxyMode: true }, "proxy-authorization", "bob", 407, undefined],
    ])("with %j refuses %s for %s", async (options, header, user, status, challenge) => {
      const { app, logged } = setUp(OPTIONS);
      await app.register(basicAuth, { validate, ...options });
      app.get("/", { onRequest: app.basicAuth }, () => "");
      const response = await app.inject({ url: "/", headers: { [header]: login(user) } });
      expect(response.json()).toEqual(bare(status, expect.any(String) as string));
      expect(response.headers["www-authenticate"]).toBe(challenge);
      expect(logged).toEqual([[30, "secret"]]);
    });

    test.each([
      ["after a good login", true, { headers: {} }, login("ann")],
      ["without a login", true, {}, "Bearer x"],
      ["without the plugin", false, {}, login("ann")],
    ])("an upstream's 401 %s stays a 500", async (_title, hasPlugin, fields, authorization) => {
      const { app } = setUp();
      if (hasPlugin) await app.register(basicAuth, { validate });
      app.get("/", () => Promise.reject(foreign({ statusCode: 401, ...fields })));
      expect((await app.inject({ url: "/", headers: { authorization } })).statusCode).toBe(500);
    });

    test("a route's bare 401 looks like a failed login, unless it is wrapped", async () => {
      const { app } = setUp();
      await app.register(basicAuth, { validate });
      const cause = foreign({ statusCode: 401 });
      app.addHook("onRequest", app.basicAuth);
      app.get("/bare", () => Promise.reject(cause));
      app.get("/wrapped", () => Promise.reject(new UnexpectedError({ cause })));
      const headers = { authorization: login("ann") };
      expect((await app.inject({ url: "/bare", headers })).statusCode).toBe(401);
      expect((await app.inject({ url: "/wrapped", headers })).statusCode).toBe(500);
    });
  });

  const post = (body: string) =>
    ({ method: "POST", url: "/", headers: { "content-type": "application/json" }, body }) as const;

  test.each(["{secret", '{"__proto__":{}}', ""])("the body %j is a quiet 400", async (body) => {
    const { app, logged } = setUp(OPTIONS);
    const response = await app.post("/", () => "").inject(post(body));
    expect([response.statusCode, logged]).toEqual([400, []]);
    expect(response.body).not.toContain("secret");
  });

  test("a body that cannot be decompressed is a 400, and no error in the log", async () => {
    const { app, logged } = setUp();
    app.addHook("preParsing", async (_request, _reply, body) => body.pipe(createGunzip()));
    expect((await app.post("/", () => "").inject(post("plain"))).statusCode).toBe(400);
    expect(logged.filter(([level]) => level > 30)).toEqual([]);
  });

  test("an upstream's malformed 400 stays a 500", async () => {
    const { app, logged } = setUp();
    app.all("/", () => Promise.reject(Object.assign(new SyntaxError("Bad"), { statusCode: 400 })));
    expect((await app.inject(post("{}"))).statusCode).toBe(500);
    expect((await app.inject("/")).statusCode).toBe(500);
    expect(logged).toHaveLength(2);
  });

  const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });
  const reset = () => Promise.reject(foreign({ code: "ECONNRESET" }));
  test.each<[string, string, (request: FastifyRequest) => unknown, number, unknown[]]>([
    ["Fastify reads", "application/json", () => "", 400, []],
    ["the route reads", "a/b", ({ raw }) => text(raw), 400, []],
    ["the route pipes", "a/b", ({ raw }) => pipeline(raw, sink()), 400, []],
    [
      "attemptAsync reads",
      "a/b",
      ({ raw }) => attemptAsync(() => text(raw)).then(orThrow),
      400,
      [],
    ],
    [
      "a report holds nothing else",
      "a/b",
      async ({ raw }) => {
        const report = await collectAsync({ body: attemptAsync(() => text(raw)) });
        return orThrow(report.mapErr((cause) => new ContextError("No upload", { cause })));
      },
      400,
      [],
    ],
    [
      "a report holds another failure",
      "a/b",
      ({ raw }) => collectAsync([attemptAsync(() => text(raw)), attemptAsync(reset)]).then(orThrow),
      500,
      [[50, expect.stringContaining("secret")]],
    ],
    ["a database fails too", "a/b", ({ raw }) => text(raw).catch(reset), 500, [[50, "secret"]]],
  ])("a client hangs up while %s", async (_title, type, route, status, lines) => {
    const { app, logged, statuses } = setUp();
    app.addContentTypeParser("a/b", (_request, _body, done) => done(null));
    const url = await app.post("/", route).listen({ host: "127.0.0.1", port: 0 });
    await hangUp(url, type, once(app.server, "request"));
    await vi.waitUntil(() => statuses.length > 0, 60_000);
    expect([statuses, logged]).toEqual([[status], lines]);
  });
});

describe.each([
  ["Express 4", express4 as unknown as typeof express5],
  ["Express 5", express5],
])("%s", (_name, express) => {
  async function setUp(route: express5.RequestHandler) {
    const onError = vi.fn((_error: unknown, _request: express5.Request) => {});
    const app = express().use(express.json(), route, expressProblems({ ...OPTIONS, onError }));
    const server = app.listen(0, "127.0.0.1");
    const { url, close } = await running(server);
    onTestFinished(close);
    return { url, server, onError };
  }

  test.each(ON_THE_REPLY)("%s", async (_title, status, make, body) => {
    const { url, onError } = await setUp((_request, response, next) => {
      response.status(status);
      next(make());
    });
    const response = await fetch(url);
    const problem: unknown = await response.json();
    expect(problem).toEqual(body);
    expect(problem).toMatchObject({ status: response.status });
    expect(onError).toHaveBeenCalledOnce();
  });

  test.each(HEADERS)("%s stays on the response", async (name, value, status, make) => {
    const { url } = await setUp((_request, response, next) => {
      response.set(name, value);
      next(make());
    });
    const response = await fetch(url);
    expect([response.status, response.headers.get(name)]).toEqual([status, value]);
  });

  test.each<[string, string, Error | undefined, number, number]>([
    ["Express reads", "application/json", undefined, 400, 0],
    ["the route reads", "a/b", undefined, 400, 0],
    ["a parser makes its own error, as multer does", "a/b", new Error("Request aborted"), 400, 0],
    ["a database fails too", "a/b", foreign({ code: "ECONNRESET" }), 502, 1],
  ])("a client hangs up while %s", async (_title, type, thrown, status, reports) => {
    const { url, server, onError } = await setUp((request, _response, next) => {
      text(request).catch((error: unknown) => next(thrown ?? error));
    });
    const arrived = once(server, "request");
    await hangUp(url, type, arrived);
    const [, response] = (await arrived) as [unknown, express5.Response];
    await vi.waitUntil(() => response.writableEnded, 60_000);
    expect([response.statusCode, onError.mock.calls.length]).toEqual([status, reports]);
  });

  test("a client that hangs up before the parser's turn is no error", async () => {
    const onError = vi.fn();
    const wait: express5.RequestHandler = (request, _response, next) => {
      request.on("close", () => next());
    };
    const answer: express5.RequestHandler = (_request, response) => void response.end();
    const app = express().use(wait, express.json(), answer, expressProblems({ onError }));
    const server = app.listen(0, "127.0.0.1");
    const { url, close } = await running(server);
    onTestFinished(close);
    const arrived = once(server, "request");
    await hangUp(url, "application/json", arrived);
    const [, response] = (await arrived) as [unknown, express5.Response];
    await vi.waitUntil(() => response.writableEnded, 60_000);
    expect(onError).not.toHaveBeenCalled();
  });

  test("an upstream's aborted request is reported while the client is still there", async () => {
    const { url, onError } = await setUp((_request, _response, next) => {
      next(new Error("Request aborted"));
    });
    expect((await fetch(url)).status).toBe(502);
    expect(onError).toHaveBeenCalledOnce();
  });
});

describe("Hono on Node", () => {
  async function setUp(route: (request: HonoRequest) => Promise<unknown>) {
    const statuses: number[] = [];
    const app = new Hono().all("/", async ({ req }) => Response.json(await route(req)));
    app.onError((error) => {
      const response = problemResponse(error, OPTIONS);
      statuses.push(response.status);
      return response;
    });
    const options = { hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false };
    const server = serve({ fetch: app.fetch, ...options }) as Server;
    const { url, close } = await running(server);
    onTestFinished(close);
    return { url, server, statuses };
  }

  test.each<[string, (request: HonoRequest) => Promise<unknown>, number]>([
    ["Hono reads", (request) => request.json(), 400],
    ["the route streams", ({ raw }) => text(raw.body!), 400],
    [
      "attemptAsync reads",
      async (request) => orThrow(await attemptAsync(() => request.text())),
      400,
    ],
    [
      "a database fails too",
      (request) => request.text().catch(() => Promise.reject(foreign({ code: "ECONNRESET" }))),
      502,
    ],
  ])("a client hangs up while %s", async (_title, route, status) => {
    const { url, server, statuses } = await setUp(route);
    await hangUp(url, "application/json", once(server, "request"));
    await vi.waitUntil(() => statuses.length > 0, 60_000);
    expect(statuses).toEqual([status]);
  });

  test("an upstream that hangs up, with the same code and message, is not the client's fault", async () => {
    const upstream = createServer((_request, response) => {
      response.write("half", () => response.destroy());
    });
    const { url: upstreamUrl, close } = await running(upstream.listen(0, "127.0.0.1"));
    onTestFinished(close);
    const failed = new Promise<IncomingMessage>((resolve) => get(upstreamUrl, resolve)).then(text);
    await expect(failed).rejects.toMatchObject({ code: "ECONNRESET", message: "aborted" });
    const { url } = await setUp(() => failed);
    expect((await fetch(url)).status).toBe(502);
  });
});
