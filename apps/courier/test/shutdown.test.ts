import { once } from "node:events";
import { existsSync } from "node:fs";
import { request, type IncomingMessage } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { APP, batch, jsonLines, serve, start, until } from "./courier.js";
import { OUTBOX, routed, webhookServer } from "./servers.js";

const JSON_TYPE = { "content-type": "application/json" };

const untilClosed = (url: string) =>
  until(() =>
    fetch(`${url}/health`).then(
      () => false,
      () => true,
    ),
  );

test("at SIGTERM under load, each accepted message is either sent or reported", async () => {
  const fails = (id: string) => id.endsWith("7");
  const hook = await webhookServer(({ text }, response) =>
    setTimeout(() => response.writeHead(fails(text) ? 500 : 200).end(), 100),
  );
  const courier = await serve(routed({ hook: hook.config }, "hook"));
  const sent: string[] = [];
  const failed: string[] = [];
  let next = 0;
  async function client() {
    while (next < 10_000) {
      const text = String(next++);
      const answer = await courier.send({ text }).catch(() => undefined);
      if (!answer) return;
      (answer.sent?.length ? sent : failed).push(text);
    }
  }
  const clients = Promise.all(Array.from({ length: 50 }, client));
  await until(
    () => hook.received.length > 200 && hook.received.length > sent.length + failed.length,
  );
  expect(await courier.stop()).toMatchObject({ code: 0, stderr: "" });
  await clients;

  const accepted = hook.received.map(({ text }) => text).sort();
  expect(sent.sort()).toEqual(accepted.filter((id) => !fails(id)));
  expect(failed.sort()).toEqual(accepted.filter(fails));
});

test.each([
  [200, [{ sent: ["#/messages/0"] }]],
  [500, [{ sent: [] }, { err: { failures: [{ path: ["messages", 0] }] } }]],
])("the stop waits for a message whose client left, and logs its %i", async (status, logged) => {
  let answer: (() => unknown) | undefined;
  const hook = await webhookServer(
    (_, response) => (answer = () => response.writeHead(status).end()),
  );
  const courier = await serve(routed({ hook: hook.config }, "hook"));
  const upload = request(`${courier.url}/send`, { method: "POST", headers: JSON_TYPE });
  upload.on("error", () => undefined).end(batch({}));
  await until(() => answer);
  upload.destroy();
  const stopped = courier.stop();
  await untilClosed(courier.url);
  await sleep(200);
  answer?.();
  const { code, stdout } = await stopped;
  expect([code, ...jsonLines(stdout).slice(1)]).toMatchObject([0, ...logged]);
});

test("during drainMs it still delivers, while /ready answers 503", async () => {
  const courier = await serve({ env: { COURIER__HTTP__DRAIN_MS: "15000" } });
  void courier.stop();
  await until(async () => (await fetch(`${courier.url}/ready`)).status === 503);
  expect((await fetch(`${courier.url}/health`)).status).toBe(200);
  expect((await courier.send({})).status).toBe(200);
});

test.runIf(existsSync("/dev/full"))("a log on a full disk stops it, with the reason", async () => {
  const { code, stderr } = await start({ shell: 'exec "$@" >/dev/full' }).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^1 error\n.*"log"[^]*ENOSPC/)]);
});

test("it serves on after the log's reader has closed the pipe", async () => {
  const down = await webhookServer((_, response) => response.writeHead(500).end());
  const providers = { down: down.config, outbox: OUTBOX };
  const courier = await serve(routed(providers, { fallback: ["down", "outbox"] }));
  courier.child.stdout.destroy();
  expect((await courier.send({})).status).toBe(200);
  expect((await courier.send({})).status).toBe(200);
  expect((await courier.stop()).code).toBe(0);
});

test("a body that comes too late for its deadline is refused, and sends nothing", async () => {
  const courier = await serve();
  const headers = { "content-type": "application/json", expect: "100-continue" };
  const upload = request(`${courier.url}/send`, { method: "POST", headers });
  await once(upload, "continue");
  const stopped = courier.stop();
  await untilClosed(courier.url);
  await sleep(2500);
  const [response] = (await once(upload.end(batch({})), "response")) as [IncomingMessage];
  expect(response.resume().statusCode).toBe(503);
  expect((await stopped).code).toBe(0);
  expect(courier.outbox()).toEqual([]);
});

test("the tracing example sends the spans that wait at the stop", async () => {
  const courier = await serve({ args: ["--plugins", join(APP, "examples/tracing.js")] });
  await courier.send({});
  const { stdout } = await courier.stop();
  expect(stdout).toContain("name: 'start http'");
  expect(stdout).toContain("name: 'outbox'");
});
