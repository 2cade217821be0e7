// courier's stop at its worst, on the real clock. Each test takes most of the promised 25 seconds.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { test, type TestContext } from "vitest";
import { root } from "../workspace/commands.js";

/** Starts courier with one webhook, which answers with `status` or never. */
async function serve({ onTestFinished }: TestContext, drainMs: number, status?: number) {
  const hook = createServer((_, response) => status && response.writeHead(status).end());
  await once(hook.listen(0, "127.0.0.1"), "listening");
  const { port } = hook.address() as AddressInfo;
  const providers = { hook: { type: "webhook", url: `http://127.0.0.1:${port}` } };
  const child = spawn(process.execPath, [join(root, "apps/courier/bin/courier.js")], {
    env: {
      COURIER__HTTP: JSON.stringify({ port: 0, drainMs }),
      COURIER__DELIVERY: JSON.stringify({ providers, channels: { chat: "hook" } }),
    },
  });
  onTestFinished(() => {
    child.kill("SIGKILL");
    hook.close().closeAllConnections();
  });
  const [line] = (await once(child.stdout, "data")) as [Buffer];
  const { url } = JSON.parse(line.toString()) as { url: string };
  async function send(count: number, signal: AbortSignal | null = null): Promise<unknown> {
    const messages = Array<object>(count).fill({ channel: "chat", to: "ops", text: "Hello" });
    const headers = { "content-type": "application/json" };
    const body = JSON.stringify({ messages });
    return (await fetch(`${url}/send`, { method: "POST", headers, body, signal })).json();
  }
  return { child, hook, send };
}

test.concurrent("it exits with 1 though the log's reader has stalled", async (context) => {
  const { child, send } = await serve(context, 0, 500);
  child.stdout.pause();
  // Each batch logs 100 failures, and together they overfill the pipe.
  for (let batch = 0; batch < 40; batch++) await send(100);
  child.kill();
  context.expect(await once(child, "exit")).toEqual([1, null]);
});

test.concurrent(
  "a message that hangs from late in the drain is still answered",
  async (context) => {
    const { child, send } = await serve(context, 15_000);
    const exit = once(child, "exit");
    child.kill();
    await sleep(5000);
    context.expect(await send(1)).toMatchObject({ status: 504, errors: [{ code: "AbortError" }] });
    context.expect(await exit).toEqual([0, null]);
  },
);

test.concurrent(
  "a message whose client left is logged, if the stop cuts it short",
  async (context) => {
    const { child, hook, send } = await serve(context, 15_000);
    const [exit, log, client] = [once(child, "exit"), text(child.stdout), new AbortController()];
    child.kill();
    await sleep(5000);
    void send(1, client.signal).catch(() => undefined);
    await once(hook, "request");
    client.abort();
    context.expect(await exit).toEqual([0, null]);
    context.expect(JSON.parse((await log).trim().split("\n").at(-1)!)).toMatchObject({
      err: { failures: [{ path: ["messages", 0], error: { name: "AbortError" } }] },
    });
  },
);
