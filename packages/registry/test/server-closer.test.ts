import { hasSubscribers } from "node:diagnostics_channel";
import dns from "node:dns";
import { once } from "node:events";
import { createServer, type RequestListener, type Server, type ServerResponse } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { createServer as createTlsServer } from "node:https";
import { connect, type AddressInfo, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import express from "express";
import Fastify from "fastify";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { defineHost } from "../src/index.js";
import { serverCloser, type ServerCloserOptions } from "../src/node.js";

const GET = "GET / HTTP/1.1\r\nHost: a\r\n\r\n";
/** With no deadline, a connection that the closer overlooks hangs the test. */
const FOREVER = { graceMs: Infinity };
/** A shared secret spares the tests a certificate. */
const PSK = { ciphers: "PSK-AES128-GCM-SHA256", maxVersion: "TLSv1.2" } as const;
const SECRET = Buffer.alloc(16, 1);

const TRANSPORTS = {
  http: {
    create: (handler?: RequestListener): Server => createServer(handler),
    accepted: "connection",
    dial: (port: number): Socket => connect(port, "127.0.0.1"),
  },
  https: {
    create: (handler?: RequestListener): Server =>
      createTlsServer({ ...PSK, pskCallback: () => SECRET }, handler),
    accepted: "secureConnection",
    dial: (port: number): Socket =>
      connectTls({
        ...PSK,
        port,
        host: "127.0.0.1",
        pskCallback: () => ({ psk: SECRET, identity: "test" }),
        checkServerIdentity: () => undefined,
      }),
  },
};

async function listen(server: Server): Promise<number> {
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

/** All that arrives until the connection closes. */
function readAll(socket: Socket): Promise<string> {
  let text = "";
  socket.on("data", (chunk: Buffer) => (text += chunk.toString())).on("error", () => undefined);
  return new Promise((resolve) => socket.on("close", () => resolve(text)));
}

async function nextResponse(server: Server, event = "request"): Promise<ServerResponse> {
  return ((await once(server, event)) as [unknown, ServerResponse])[1];
}

/** Outlasts several sweeps for idle connections. */
const sweeps = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 350));

function useFakeTimers(): void {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

describe.each(Object.entries(TRANSPORTS))("closing an %s server", (_, transport) => {
  async function serve(options: ServerCloserOptions, server = transport.create()) {
    const close = serverCloser(server, options);
    const port = await listen(server);
    const client = transport.dial(port);
    const [accepted] = (await once(server, transport.accepted)) as [Socket];
    return { server, close, port, client, accepted };
  }

  it("lets a request finish, tells its client to leave, and refuses new ones", async () => {
    const { server, close, port, client } = await serve(FOREVER);
    const answer = readAll(client);
    client.write(GET);
    const response = await nextResponse(server);
    const closing = close();
    await expect(once(transport.dial(port), "connect")).rejects.toThrow("ECONNREFUSED");
    await sweeps();
    response.end("late");
    expect(await answer).toMatch(/Connection: close[^]*late$/);
    expect(await closing).toEqual({ cut: 0 });
  });

  it("closes idle and silent connections, and those that never shake hands", async () => {
    const { server, close, port, client } = await serve(FOREVER);
    const ends = [readAll(client)];
    client.write(GET);
    (await nextResponse(server)).end();
    ends.push(readAll(transport.dial(port)));
    await once(server, transport.accepted);
    ends.push(readAll(connect(port, "127.0.0.1")));
    await once(server, "connection");
    expect(await close()).toEqual({ cut: 0 });
    await Promise.all(ends);
  });

  it("answers a request that was on the wire of an idle connection", async () => {
    const { close, client } = await serve(
      FOREVER,
      transport.create((_, response) => response.end("ok")),
    );
    const answers = readAll(client);
    client.write(GET);
    await once(client, "data");
    client.write(GET);
    const closing = close();
    // The process is too busy to read it until the first sweep is due.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
    await closing;
    expect(await answers).toMatch(/keep-alive[^]*ok[^]*Connection: close[^]*ok$/);
  });

  it("waits for a request whose headers have half arrived", async () => {
    const { server, close, client, accepted } = await serve(FOREVER);
    const answer = readAll(client);
    client.write(GET.slice(0, 9));
    await vi.waitUntil(() => accepted.bytesRead >= 9, { timeout: 60_000 });
    const closing = close();
    await sweeps();
    client.write(GET.slice(9));
    (await nextResponse(server)).end("whole");
    expect(await answer).toMatch(/whole$/);
    expect(await closing).toEqual({ cut: 0 });
  });

  it("delivers all of a large answer to a slow reader, then closes its connection", async () => {
    const { server, close, client } = await serve(FOREVER);
    client.write(GET);
    (await nextResponse(server)).end(`${"x".repeat(30_000_000)}end`);
    const closing = close();
    await sweeps();
    expect((await readAll(client)).slice(-4)).toBe("xend");
    expect(await closing).toEqual({ cut: 0 });
  });

  it("answers every pipelined request", async () => {
    const { server, close, client } = await serve(FOREVER);
    const answers = readAll(client);
    client.write(GET);
    const first = await nextResponse(server);
    const closing = close();
    client.write(GET);
    (await nextResponse(server)).end("second");
    first.end("first");
    expect(await answers).toMatch(/first[^]*second$/);
    await closing;
  });

  it("takes a connection for idle once a body that nobody read has arrived", async () => {
    const { server, close, client } = await serve(FOREVER);
    client.write("POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\nab");
    const response = await nextResponse(server);
    await once(response.end(), "close");
    client.resume().write("cd");
    await once(response.req, "end");
    expect(await close()).toEqual({ cut: 0 });
  });

  it("follows requests that the server takes through checkContinue", async () => {
    const { server, close, client } = await serve(
      FOREVER,
      transport.create().on("checkContinue", () => undefined),
    );
    client.resume().write("GET / HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\n\r\n");
    const response = await nextResponse(server, "checkContinue");
    response.writeContinue();
    await once(response.end(), "close");
    expect(await close()).toEqual({ cut: 0 });
  });

  it("cuts and counts what hangs or was upgraded, but not what is idle", async () => {
    const { server, close, port, client } = await serve({ graceMs: 0 });
    const ends = [readAll(client)];
    client.write(GET);
    await nextResponse(server);
    const upgraded = transport.dial(port);
    upgraded.write("GET / HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: chat\r\n\r\n");
    await once(server, "upgrade");
    ends.push(readAll(upgraded), readAll(transport.dial(port)));
    await once(server, transport.accepted);
    expect(await close()).toEqual({ cut: 2 });
    expect(await close()).toEqual({ cut: 2 });
    await Promise.all(ends);
  });

  describe("after a client has left", () => {
    /** Sends `text`, and hangs up once the server has `count` requests and `before` has run. */
    async function leave(
      options: ServerCloserOptions,
      { text = GET, count = 1, before = (_: ServerResponse): unknown => undefined } = {},
    ) {
      const { server, close, client, accepted } = await serve(options);
      const responses: ServerResponse[] = [];
      server.on("request", (_, response) => responses.push(response));
      const closed = new Promise((resolve) => accepted.on("close", resolve));
      client.on("error", () => undefined).write(text);
      await vi.waitUntil(() => responses.length === count, { timeout: 60_000, interval: 5 });
      responses.forEach(before);
      client.destroy();
      await closed;
      return { close, responses };
    }

    it("waits until each of its handlers has ended its response", async () => {
      const { close, responses } = await leave(FOREVER, { text: GET + GET, count: 2 });
      const closing = close();
      responses[0]!.end();
      expect(await Promise.race([closing, sweeps()])).toBeUndefined();
      responses[1]!.end();
      expect(await closing).toEqual({ cut: 0 });
    });

    it.each([
      ["half an upload", { text: "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\nab" }],
      ["a stream that had begun", { before: (response: ServerResponse) => response.write("a") }],
      [
        "a response that was destroyed",
        { before: (response: ServerResponse) => response.destroy() },
      ],
    ])("does not wait for %s", async (_, how) => {
      const { close } = await leave(FOREVER, how);
      expect(await close()).toEqual({ cut: 0 });
    });

    it("waits for a handler only until graceMs after the client left, and counts no cut", async () => {
      const { close } = await leave({ graceMs: 100 });
      // This stops the clock of the close itself, so only the time since the client left can end it.
      useFakeTimers();
      expect(await close()).toEqual({ cut: 0 });
    });
  });
});

describe("delayMs", () => {
  async function serve(options: ServerCloserOptions, handler?: RequestListener) {
    const server = createServer(handler);
    const close = serverCloser(server, options);
    const port = await listen(server);
    useFakeTimers();
    return { server, port, closing: close() };
  }

  it("goes on serving new connections for that long, and then closes", async () => {
    const options = { delayMs: 5000 };
    const { server, port, closing } = await serve(options, (_, response) => response.end("ok"));
    await vi.advanceTimersByTimeAsync(4999);
    const client = connect(port, "127.0.0.1");
    const answer = readAll(client);
    client.write(GET);
    await once(client, "data");
    await vi.advanceTimersByTimeAsync(1);
    expect(server.listening).toBe(false);
    expect([await closing, await answer]).toEqual([{ cut: 0 }, expect.stringMatching(/ok$/)]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it.each([5000, 8000, Infinity])("of %d is part of graceMs", async (delayMs) => {
    const { server, port, closing } = await serve({ delayMs });
    const client = connect(port, "127.0.0.1");
    const ended = readAll(client);
    client.write(GET);
    const { socket } = await nextResponse(server);
    await vi.advanceTimersByTimeAsync(7999);
    expect(socket?.destroyed).toBe(false);
    await vi.advanceTimersByTimeAsync(2);
    expect([await closing, await ended]).toEqual([{ cut: 1 }, ""]);
  });

  it("is skipped for a server that is not listening", async () => {
    const close = serverCloser(createServer(), { ...FOREVER, delayMs: Infinity });
    expect(await close()).toEqual({ cut: 0 });
  });

  it("applies in a rollback, when the plugin's signal has fired", async () => {
    const host = defineHost("shop");
    let answer: Promise<string> | undefined;
    const http = host.register("http", {
      async start({ signal, onStop }) {
        const server = createServer((_, response) => {
          response.writeHead(signal.aborted ? 503 : 200).end();
          vi.advanceTimersByTime(5000);
        });
        onStop(serverCloser(server, { delayMs: 5000 }));
        const port = await listen(server);
        onStop(() => {
          const client = connect(port, "127.0.0.1");
          answer = readAll(client);
          client.write(GET);
        });
      },
    });
    host.register("mail", { needs: { http }, start: () => Promise.reject(new Error("down")) });
    useFakeTimers();
    expect((await host.start()).isErr()).toBe(true);
    expect(await answer).toMatch(/^HTTP\/1.1 503/);
  });
});

describe("serverCloser", () => {
  it("resolves for a server that never listened", async () => {
    expect(await serverCloser(createServer())()).toEqual({ cut: 0 });
  });

  it("closes idle connections under a fake clock, and leaves no timer", async () => {
    const server = createServer();
    const close = serverCloser(server);
    const ended = readAll(connect(await listen(server), "127.0.0.1"));
    await once(server, "connection");
    useFakeTimers();
    await Promise.all([close(), ended]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("leaves Fastify's own close nothing to wait for, and its hooks to run", async () => {
    const steps: string[] = [];
    const fastify = Fastify().addHook("onClose", (_, done) => {
      steps.push("onClose");
      done();
    });
    fastify.get("/", () => sweeps().then(() => steps.push("answered")));
    const close = serverCloser(fastify.server, FOREVER);
    const answer = fetch(await fastify.listen({ host: "127.0.0.1", port: 0 }));
    await nextResponse(fastify.server);
    await close();
    await fastify.close();
    expect([(await answer).status, ...steps]).toEqual([200, "answered", "onClose"]);
  });

  // Other systems have only one IPv4 loopback address.
  it.runIf(process.platform === "linux")(
    "waits for a request on the second server that Fastify opens for localhost",
    async () => {
      const { lookup } = dns;
      const addresses = ["127.0.0.1", "127.0.0.2"].map((address) => ({ address, family: 4 }));
      const spy = vi.spyOn(dns, "lookup").mockImplementation((name, ...rest: unknown[]) => {
        const answer = (rest[0] as dns.LookupOptions).all ? [addresses] : ["127.0.0.1", 4];
        if (name !== "localhost") Reflect.apply(lookup, dns, [name, ...rest]);
        else setImmediate(rest.at(-1) as (...answer: unknown[]) => void, null, ...answer);
      });
      onTestFinished(() => spy.mockRestore());

      const steps: string[] = [];
      const fastify = Fastify().get("/", () => {
        steps.push("accepted");
        return sweeps().then(() => steps.push("answered"));
      });
      const close = serverCloser(fastify.server, FOREVER);
      const url = await fastify.listen();
      const answer = fetch(url.replace("127.0.0.1", "127.0.0.2"));
      await vi.waitUntil(() => steps.length, { timeout: 60_000 });
      await close();
      steps.push("closed");
      expect([(await answer).status, ...steps]).toEqual([200, "accepted", "answered", "closed"]);
      expect(hasSubscribers("http.server.request.start")).toBe(false);
    },
  );

  it("refuses what is no HTTP/1 server, and bad options", () => {
    for (const wrong of [Fastify(), express(), createHttp2Server(), undefined]) {
      expect(() => serverCloser(wrong as never)).toThrow("such as fastify.server");
    }
    expect(() => serverCloser(createServer(), { graceMs: -1 })).toThrow(RangeError);
    expect(() => serverCloser(createServer(), { delayMs: NaN })).toThrow(RangeError);
    expect(() => serverCloser(createServer(), { graceMS: 1 } as never)).toThrow('mean "graceMs"');
  });
});
