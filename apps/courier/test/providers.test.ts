import { readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { batch, jsonLines, serve } from "./courier.js";
import { OUTBOX, routed, smtpServer, webhookServer } from "./servers.js";

const at = (name: string) => ({ to: `${name}@example.com`, text: "private words" });

test("a mail has one recipient, and its text never becomes a header", async () => {
  const { config, mails } = await smtpServer();
  const courier = await serve({
    ...routed({ mail: { ...config, auth: { user: "courier" } } }, "mail"),
    env: { COURIER__DELIVERY__PROVIDERS__MAIL__AUTH__PASS: "1234" },
  });
  const text = "Bcc: all@example.com\r\n.\r\nRCPT TO:<all@example.com>";
  expect((await courier.send({ subject: "Disk full", text })).status).toBe(200);
  expect(mails.map(({ to }) => to)).toEqual([["ops@example.com"]]);
  const [head, body] = mails[0]!.raw.split("\r\n\r\n");
  expect(head).toContain("Subject: Disk full");
  expect(head).not.toContain("all@");
  expect(body?.trim()).toBe(text);
});

test("an SMTP server that refuses, defers or stalls: each failure by pointer, logged once", async () => {
  const { config, mails } = await smtpServer();
  const courier = await serve(routed({ mail: config }, { use: "mail", timeout: 5000 }));
  const answer = await courier.send(...["unknown", "ops", "busy", "spam", "slow"].map(at));
  expect(answer).toMatchObject({
    sent: ["#/messages/1"],
    errors: [
      { pointer: "#/messages/0", code: "Rejected", data: { reason: "SMTP 550 to RCPT TO" } },
      { pointer: "#/messages/2", code: "Unavailable", detail: "Bad Gateway" },
      { pointer: "#/messages/3", code: "Rejected" },
      { pointer: "#/messages/4", code: "TimeoutError" },
    ],
  });
  expect(mails).toHaveLength(1);
  const { stdout } = await courier.stop();
  expect(jsonLines(stdout)).toMatchObject([
    { msg: "Listening, with no token" },
    { err: { count: 4 } },
  ]);
  expect(stdout).not.toContain("private words");
});

test("a wrong password is the provider's failure, not the message's, and is not logged", async () => {
  const { config } = await smtpServer();
  const mail = { ...config, auth: { user: "courier", pass: "hunter2" } };
  const courier = await serve(routed({ mail }, "mail"));
  expect(await courier.send({})).toMatchObject({ status: 502, errors: [{ code: "Unavailable" }] });
  const { stdout } = await courier.stop();
  expect(stdout).toContain("SMTP 535");
  expect(stdout).not.toContain("hunter2");
});

test("a webhook gets the message and its token, and a redirect is not followed", async () => {
  const elsewhere = await webhookServer();
  const hook = await webhookServer(({ to }, response, { headers }) => {
    if (to === "moved") response.writeHead(307, { location: elsewhere.config.url });
    else if (headers.authorization !== "Bearer abc") response.writeHead(401);
    response.end();
  });
  const courier = await serve(routed({ hook: { ...hook.config, token: "abc" } }, "hook"));
  expect(await courier.send({ to: "ops" }, { to: "moved" })).toMatchObject({
    sent: ["#/messages/0"],
    errors: [{ pointer: "#/messages/1", code: "Unavailable" }],
  });
  expect(hook.received).toContainEqual({ channel: "email", to: "ops", text: "Hello" });
  expect(elsewhere.received).toEqual([]);
});

test("a provider that is down or slow is passed over, but a rejection is final", async () => {
  const down = await webhookServer();
  const picky = await webhookServer(({ to }, response) => {
    if (to === "bad") response.writeHead(400).end();
  });
  const spec = { fallback: ["down", { use: "picky", timeout: 3000 }, "outbox"] };
  const courier = await serve(
    routed({ down: down.config, picky: picky.config, outbox: OUTBOX }, spec),
  );
  down.close();
  expect(await courier.send({ to: "bad" }, { to: "slow" })).toMatchObject({
    status: 422,
    sent: ["#/messages/1"],
    errors: [{ pointer: "#/messages/0", code: "Rejected" }],
  });
  expect(courier.outbox()).toMatchObject([{ to: "slow" }]);
  const failures = [
    { source: "down", error: { message: "Unavailable: ECONNREFUSED" } },
    { source: "picky", error: { name: "TimeoutError" } },
  ];
  expect(jsonLines((await courier.stop()).stdout)[1]).toMatchObject({
    msg: "Sent after failures",
    err: { failures },
  });
});

test("a malformed answer that quotes the request is not logged", async () => {
  const { config } = await webhookServer(({ text }, _response, { socket, headers }) =>
    socket.end(`junk ${text} ${headers.authorization!}`),
  );
  const courier = await serve(routed({ hook: { ...config, token: "hunter2" } }, "hook"));
  expect(await courier.send(at("ops"))).toMatchObject({ errors: [{ code: "Unavailable" }] });
  expect((await courier.stop()).stdout).not.toMatch(/private words|hunter2/);
});

test.each([
  [503, []],
  [200, ["outbox"]],
])("with its breakers open, /ready is %i beside %j", async (status, others) => {
  const { config } = await webhookServer((_message, response) => response.writeHead(500).end());
  const guarded = (use: string) => ({ use, circuitBreaker: { failures: 1, resetMs: 600_000 } });
  const spec = { fallback: [guarded("eu"), guarded("us"), ...others] };
  const courier = await serve(routed({ eu: config, us: config, outbox: OUTBOX }, spec));
  expect((await fetch(`${courier.url}/ready`)).status).toBe(200);
  await courier.send({});
  expect((await fetch(`${courier.url}/ready`)).status).toBe(status);
  expect((await fetch(`${courier.url}/health`)).status).toBe(200);
  expect(jsonLines((await courier.stop()).stdout).slice(1, 3)).toMatchObject([
    { msg: "Circuit open", channel: "email", strategy: "eu" },
    { msg: "Circuit open", channel: "email", strategy: "us" },
  ]);
});

test("a webhook's Retry-After reaches the client, from behind a retry too", async () => {
  const { config } = await webhookServer(({ text }, response) =>
    response.writeHead(429, { "retry-after": text }).end(),
  );
  const channels = { email: "hook", chat: { use: "hook", retry: { attempts: 2, delayMs: 1 } } };
  const courier = await serve({ config: { delivery: { providers: { hook: config }, channels } } });
  async function answerTo(...messages: object[]) {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`${courier.url}/send`, {
      method: "POST",
      headers,
      body: batch(...messages),
    });
    return [response.status, response.headers.get("retry-after")];
  }
  expect(await answerTo({ text: "7" }, { text: "30" })).toEqual([503, "30"]);
  expect(await answerTo({ text: "7", channel: "chat" })).toEqual([503, "7"]);
  const inADay = new Date(Date.now() + 86_400_000).toUTCString();
  expect(await answerTo({ text: inADay })).toEqual([503, expect.stringMatching(/^86\d{3}$/)]);
  expect(await answerTo({ text: "soon" })).toEqual([502, null]);
});

test("a password that goes out in the clear is warned of once, unless tls is off", async () => {
  const auth = { user: "courier", pass: "1234" };
  const { config } = await smtpServer();
  const encrypted = await smtpServer({ disabledCommands: [], logger: false });
  const providers = {
    plain: { ...config, auth },
    off: { ...config, auth, tls: "off" },
    anonymous: config,
    encrypted: { ...encrypted.config, auth },
  };
  const names = Object.keys(providers);
  const channels = Object.fromEntries(names.map((name) => [name, name]));
  // The test server's certificate is its own.
  const env = { NODE_TLS_REJECT_UNAUTHORIZED: "0" };
  const courier = await serve({ config: { delivery: { providers, channels } }, env });
  const messages = [...names, "plain"].map((channel) => ({ channel }));
  expect((await courier.send(...messages)).status).toBe(200);
  expect(jsonLines((await courier.stop()).stdout).slice(1)).toMatchObject([
    { level: 40, provider: "plain", msg: expect.stringContaining("in the clear") },
  ]);
});

test("a message that does not fit on the disk leaves no half line in the outbox", async () => {
  // A limit on the size of files stands in for a full disk.
  const courier = await serve({ shell: `ulimit -f 1; exec "$@"` });
  const answer = await courier.send(
    { text: "first" },
    { text: "x".repeat(2000) },
    { text: "last" },
  );
  expect(answer.sent).toEqual(["#/messages/0", "#/messages/2"]);
  expect(courier.outbox()).toMatchObject([{ text: "first" }, { text: "last" }]);
});

test("an outbox that is rotated, deleted or left with half a line gets whole lines", async () => {
  const courier = await serve();
  const path = join(courier.cwd, OUTBOX.path);
  function rotate() {
    renameSync(path, `${path}.1`);
    writeFileSync(path, "");
  }
  for (const change of [rotate, () => rmSync(path), () => truncateSync(path)]) {
    change();
    await courier.send({});
    expect(courier.outbox()).toHaveLength(1);
  }
  writeFileSync(path, "{half");
  await courier.send({});
  expect(readFileSync(path, "utf8")).toMatch(/^\{half\n\{.*"Hello"\}\n$/);
});
