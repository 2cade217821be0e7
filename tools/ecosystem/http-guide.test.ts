// Runs the recipes of the guide "Errors over HTTP" in the servers that they are written for.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ApolloServer, type ApolloServerOptions, type BaseContext } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { defineError, fromProblem, MultiError, toProblem } from "@muster/result";
import { Controller, Get, HttpException, Logger, Module } from "@nestjs/common";
import type { ExceptionFilter } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { TRPCError, type initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { GraphQLError } from "graphql";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { filesOf } from "../docs/examples.js";
import { root, run, tool, writeFiles } from "../workspace/commands.js";

// Inside this folder, so that the recipes find its packages.
const folder = join(import.meta.dirname, "dist", "http-guide");
const recipe = <Exports>(name: string) => import(join(folder, name)) as Promise<Exports>;

beforeAll(() => {
  const files = filesOf(readFileSync(join(root, "packages/result/docs/http.md"), "utf8"));
  const compilerOptions = { strict: true, module: "nodenext", skipLibCheck: true, noEmit: true };
  writeFiles(folder, { ...files, "tsconfig.json": { compilerOptions } });
});
afterAll(() => rmSync(folder, { recursive: true }));

const Rejected = defineError("Rejected", {
  status: 422,
  expose: true,
  message: (data: { to: string }) => `Refused ${data.to}`,
});

const ERRORS: [string, () => Error][] = [
  ["an error with a status", () => new Rejected({ to: "eve" })],
  ["a plain error", () => new Error("secret")],
  ["a batch", () => MultiError.from([new Rejected({ to: "eve" }), new Error("secret")])!],
  [
    "another server's error",
    () =>
      Object.assign(new Error("secret"), {
        statusCode: 401,
        extensions: { code: "BAD_USER_INPUT", sql: "secret" },
      }),
  ],
];

const post = (url: string, body: string) =>
  fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });

test("the recipes compile", () => {
  expect(run(folder, tool("tsc"))).toEqual({ status: 0, output: "" });
});

describe("NestJS", () => {
  async function start(error: Error) {
    class Orders {
      list() {
        return Promise.reject(error);
      }
    }
    // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- A module is an empty class.
    class App {}
    // Called as functions, because this suite is not compiled with experimental decorators.
    Get()(Orders.prototype, "list", Object.getOwnPropertyDescriptor(Orders.prototype, "list")!);
    Controller()(Orders);
    Module({ controllers: [Orders] })(App);

    const logged = vi.spyOn(Logger, "error").mockReturnValue();
    onTestFinished(() => logged.mockRestore());
    const { problemFilter } = await recipe<{ problemFilter: ExceptionFilter }>("nest.ts");
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest types its options as a class.
    const app = await NestFactory.create(App, { logger: false, forceCloseConnections: true });
    onTestFinished(() => app.close());
    await app.useGlobalFilters(problemFilter).listen(0, "127.0.0.1");
    return { url: await app.getUrl(), logged };
  }

  test.each(ERRORS)("%s is sent as toProblem gives it, and logged", async (_title, make) => {
    const { url, logged } = await start(make());
    const response = await fetch(url);
    const problem = toProblem(make());
    expect([response.status, await response.json()]).toEqual([problem.status, problem]);
    expect(response.headers.get("content-type")).toBe("application/problem+json");
    expect(logged).toHaveBeenCalledOnce();
  });

  test.each([
    [403, "Not yours"],
    [500, undefined],
    [503, undefined],
  ])("an HttpException keeps its %i, and its message only below 500", async (status, detail) => {
    const { url } = await start(new HttpException("Not yours", status));
    const title: unknown = expect.any(String);
    expect(await (await fetch(url)).json()).toEqual({ type: "about:blank", title, status, detail });
  });

  test("an unknown route and malformed JSON are problems too", async () => {
    const { url } = await start(new Error());
    expect(await (await fetch(`${url}/none`)).json()).toMatchObject({ title: "Not Found" });
    expect(await (await post(url, "{")).json()).toMatchObject({ title: "Bad Request" });
  });
});

describe("GraphQL", () => {
  type Options = Pick<ApolloServerOptions<BaseContext>, "formatError">;

  async function ask(query: string, count: () => unknown, context = () => Promise.resolve({})) {
    const logged = vi.spyOn(console, "error").mockReturnValue();
    onTestFinished(() => logged.mockRestore());
    const { errorOptions } = await recipe<{ errorOptions: Options }>("graphql.ts");
    const server = new ApolloServer({
      typeDefs: "type Query { count(min: Int): Int, name: String }",
      resolvers: { Query: { count, name: () => "shop" } },
      nodeEnv: "development",
      stopOnTerminationSignals: false,
      ...errorOptions,
    });
    const listen = { host: "127.0.0.1", port: 0 };
    const { url } = await startStandaloneServer(server, { listen, context });
    onTestFinished(() => server.stop());
    const text = await (await post(url, JSON.stringify({ query }))).text();
    expect(text).not.toMatch(/secret|stacktrace/);
    return { body: JSON.parse(text) as unknown, logged };
  }

  test.each(ERRORS)("%s is sent as toProblem gives it, beside the data", async (_title, make) => {
    const { body, logged } = await ask("{ name count }", () => Promise.reject(make()));
    const problem = toProblem(make());
    expect(body).toMatchObject({
      data: { name: "shop", count: null },
      errors: [{ path: ["count"], extensions: { problem } }],
    });
    expect(logged).toHaveBeenCalledTimes(problem.status >= 500 ? 1 : 0);
  });

  const secret = (fields = {}) => Promise.reject(Object.assign(new Error("secret"), fields));
  test.each<[string, () => unknown, (() => Promise<object>)?]>([
    ["a GraphQLError", () => new GraphQLError("secret")],
    ["an error with a path of its own", () => secret({ path: ["a"], extensions: { code: "X" } })],
    ["a value of the wrong type", () => "secret"],
    ["a context that fails", () => 1, () => secret()],
  ])("%s is hidden, and logged", async (_title, count, context) => {
    const { body, logged } = await ask("{ count }", count, context);
    expect(body).toMatchObject({ errors: [{ message: "Internal Server Error" }] });
    expect(logged.mock.calls).toEqual([[expect.stringContaining("secret")]]);
  });

  test.each([
    ["{", "GRAPHQL_PARSE_FAILED"],
    ["{ cuont }", "GRAPHQL_VALIDATION_FAILED"],
    ["query ($min: Int!) { count(min: $min) }", "BAD_USER_INPUT"],
  ])("the mistake in %s is still explained", async (query, code) => {
    expect((await ask(query, () => 1)).body).toMatchObject({ errors: [{ extensions: { code } }] });
  });
});

describe("tRPC", () => {
  async function call(error: Error) {
    const { t } = await recipe<{ t: ReturnType<typeof initTRPC.create> }>("trpc.ts");
    const router = t.router({ list: t.procedure.query(() => Promise.reject(error)) });
    const req = new Request("http://localhost/trpc/list");
    const response = await fetchRequestHandler({ endpoint: "/trpc", req, router });
    const text = await response.text();
    expect(text).not.toMatch(/secret|stack/);
    type Body = { error: { message: string; data: { problem?: unknown } } };
    return { status: response.status, ...(JSON.parse(text) as Body).error };
  }

  test.each(ERRORS)("%s is sent as toProblem gives it", async (_title, make) => {
    const { status, data } = await call(make());
    expect([status, data.problem]).toEqual([toProblem(make()).status, toProblem(make())]);
  });

  test("the client reads the error back as its class", async () => {
    const { data } = await call(new Rejected({ to: "eve" }));
    expect(Rejected.is(fromProblem(data.problem, [Rejected]).errors[0])).toBe(true);
  });

  test("tRPC's own refusal stays as it is", async () => {
    const refusal = new TRPCError({ code: "FORBIDDEN", message: "Not yours" });
    expect(await call(refusal)).toMatchObject({ status: 403, message: "Not yours" });
  });
});
