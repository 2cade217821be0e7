import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { APP, batch, serve } from "./courier.js";
import { routed, smtpServer } from "./servers.js";

test("with no config it listens on loopback and delivers email to a file", async () => {
  const courier = await serve();
  expect(courier.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await courier.send({}, { subject: "Hi" })).toEqual({
    status: 200,
    sent: ["#/messages/0", "#/messages/1"],
  });
  expect(courier.outbox()).toMatchObject([{ text: "Hello" }, { subject: "Hi" }]);
  expect((await fetch(`${courier.url}/health`)).status).toBe(200);
  expect((await fetch(`${courier.url}/ready`)).status).toBe(200);
  expect(await courier.stop()).toMatchObject({ code: 0, stderr: "" });
});

test("an invalid batch gets every mistake, and sends nothing", async () => {
  const courier = await serve();
  const injected = "Hi\r\nBcc: all@example.com";
  const answer = await courier.send({}, { channel: "fax", text: 1 }, { subject: injected, to: "" });
  expect(answer.status).toBe(422);
  expect(answer.errors?.map(({ pointer }) => pointer)).toEqual([
    "#/messages/1/channel",
    "#/messages/1/text",
    "#/messages/2/to",
    "#/messages/2/subject",
  ]);
  const refused = [
    await courier.send(),
    await courier.send(...Array<object>(101).fill({})),
    await courier.post("{"),
    await courier.post(Buffer.from(batch({ text: "café" }), "latin1")),
    await courier.post('{"__proto__":{}}'),
    await courier.post("<a/>", { "content-type": "text/xml" }),
    await courier.send({ text: "x".repeat(1_000_000) }),
  ];
  expect(refused.map(({ status }) => status)).toEqual([422, 422, 400, 400, 400, 415, 413]);
  expect(courier.outbox()).toEqual([]);
  expect((await courier.send(...Array<object>(100).fill({}))).sent).toHaveLength(100);
});

test("a token guards all but the probes, and stays text though it looks like a number", async () => {
  const courier = await serve({ env: { COURIER__HTTP__TOKEN: "86753090001" } });
  const bare = await fetch(`${courier.url}/send`, { method: "POST" });
  expect([bare.status, bare.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
  const statusWith = async (authorization: string) =>
    (await courier.post(batch({}), { authorization })).status;
  expect(await statusWith("Bearer 867530900012")).toBe(401);
  expect(courier.outbox()).toEqual([]);
  expect(await statusWith("bearer 86753090001")).toBe(200);
  expect((await fetch(`${courier.url}/ready`)).status).toBe(200);
  expect((await courier.stop()).stdout).not.toContain("86753090001");
});

test("the example client tells what was sent and what was not", async () => {
  const courier = await serve();
  const run = (input: string) =>
    spawnSync(process.execPath, [join(APP, "examples/client.js"), courier.url], { input });
  expect(run(batch({}, {})).stdout.toString()).toBe("Sent: 2\n");
  expect(run(batch({}, { text: "" })).stdout.toString()).toMatch(/^Sent: 0\nmessages\[1\].text: /);
});

test("the example client revives a rejection", async () => {
  const { config } = await smtpServer();
  const courier = await serve(routed({ mail: config }, "mail"));
  // Neither message reaches the server, which could not answer while this process waits.
  const input = batch({ to: "nobody" }, { to: "a@example.com, b@example.com" });
  const ran = spawnSync(process.execPath, [join(APP, "examples/client.js"), courier.url], {
    input,
  });
  expect(ran.stdout.toString()).toBe(
    "Sent: 0\nmessages[0]: no mail address\nmessages[1]: no mail address\n",
  );
  expect(ran.status).toBe(1);
});
