import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { findError, TimeoutError } from "@muster/result";
import { err, ok } from "neverthrow";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { asyncStrategy, circuitBreaker, fallback, race, retry, timeout } from "../src/index.js";
import { Down, errorOf, good, listen } from "./actors.js";

type Mood = "fail" | "hang" | "well";

/** How the server treats each coming request. */
let moods: Mood[] = [];
/** For each request left hanging, a promise that its connection closes. */
let closings: Promise<unknown>[] = [];

const server = createServer((request: IncomingMessage, response: ServerResponse) => {
  const mood = moods.shift();
  if (mood === "hang") {
    closings.push(new Promise((resolve) => request.socket.once("close", resolve)));
    server.emit("hanging");
  } else {
    response.writeHead(mood === "well" ? 200 : 503).end("live");
  }
});

const quote = asyncStrategy("quote", async (_input: unknown, { signal }) => {
  const { port } = server.address() as AddressInfo;
  const response = await fetch(`http://127.0.0.1:${port}/`, { signal });
  const text = await response.text();
  return response.ok ? ok(text) : err(new Down({ who: "the server" }));
});

// The network is real and the clock is not, so a busy machine cannot make a deadline pass.
beforeEach(async () => {
  closings = [];
  await once(server.listen(0, "127.0.0.1"), "listening");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
});

afterEach(async () => {
  vi.useRealTimers();
  server.closeAllConnections();
  await once(server.close(), "close");
});

it("rides out a server that fails, hangs and recovers", async () => {
  const breaker = circuitBreaker(timeout(quote, 500), { failures: 2, resetMs: 2000 });
  const price = fallback([retry(breaker, { delayMs: 0 }), good("cached")]);
  const { events, onEvent } = listen();
  const endPauses = setInterval(
    () => vi.advanceTimersByTime(events.at(-1)?.type === "failure" ? 1 : 0),
    1,
  );

  moods = ["fail", "hang", "well"];
  const run = price.run(1, { onEvent });
  await once(server, "hanging");
  vi.advanceTimersByTime(500);
  expect(await run).toEqual(ok("cached"));
  clearInterval(endPauses);

  const failures = events.flatMap(({ error }) => (error ? [(error as Error).name] : []));
  expect(failures).toEqual(["Down", "TimeoutError", "CircuitOpenError"]);
  expect([breaker.state, moods]).toEqual(["open", ["well"]]);
  await expect(Promise.all(closings)).resolves.toHaveLength(1);

  vi.advanceTimersByTime(2000);
  expect([await price.run(1), breaker.state]).toEqual([ok("live"), "closed"]);
});

it("closes a hanging request when the caller aborts", async () => {
  moods = ["hang"];
  const controller = new AbortController();
  const run = fallback([retry(timeout(quote, 500)), good("cached")]).run(1, {
    signal: controller.signal,
  });
  await once(server, "hanging");
  controller.abort();
  const error = errorOf(await run);
  expect([error.name, findError(error, TimeoutError.is)]).toEqual(["AbortError", undefined]);
  await expect(Promise.all(closings)).resolves.toHaveLength(1);
});

it("closes the request that loses a race", async () => {
  moods = ["hang", "well"];
  const run = race([quote, quote], { staggerMs: 50 }).run(1);
  await once(server, "hanging");
  vi.advanceTimersByTime(50);
  expect(await run).toEqual(ok("live"));
  await expect(Promise.all(closings)).resolves.toHaveLength(1);
});
