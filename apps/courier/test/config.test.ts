import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { batch, serve, start } from "./courier.js";
import { OUTBOX, routed, smtpServer } from "./servers.js";

test.each([[["--check"]], [[]]])("%j reports every mistake with its source", async (args) => {
  const mail = { type: "smtp", host: "127.0.0.1", from: "courier@example.com" };
  const { code, stderr } = await start({
    ...routed({ mail, hook: { type: "webhok" } }, { fallback: ["hook", "mial"] }),
    env: { COURIER__DELIVERY__PROVIDERS__MAIL__PORT: "many" },
    args,
  }).ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/^3 errors/);
  expect(stderr).toContain("providers.mail.port: [COURIER__DELIVERY__PROVIDERS__MAIL__PORT]");
  expect(stderr).toMatch(/providers\.hook\.type: \[courier\.yaml:1:\d+\].*Did you mean "webhook"/);
  expect(stderr).toMatch(
    /channels\.email\.fallback\[1\]: \[courier\.yaml:1:\d+\].*Did you mean "mail"/,
  );
});

test("a dry run that passes opens nothing", async () => {
  const { cwd, ended } = start({ args: ["--check"] });
  expect(await ended).toMatchObject({ code: 0, stdout: expect.stringContaining("http") });
  expect(existsSync(join(cwd, "outbox.jsonl"))).toBe(false);
});

test("a variable overrides the file, deep in a spec", async () => {
  const courier = await serve({
    ...routed({ outbox: { type: "file", path: "other.jsonl" } }, { use: "outbox" }),
    env: {
      COURIER__DELIVERY__PROVIDERS__OUTBOX__PATH: OUTBOX.path,
      COURIER__DELIVERY__CHANNELS__EMAIL__RATE_LIMIT__CALLS: "1",
      COURIER__DELIVERY__CHANNELS__EMAIL__RATE_LIMIT__PER_MS: "600000",
      COURIER__DELIVERY__CHANNELS__EMAIL__RATE_LIMIT__QUEUE: "0",
    },
  });
  expect(await courier.send({}, {})).toMatchObject({
    status: 503,
    errors: [{ code: "OverloadedError" }],
  });
  expect(courier.outbox()).toHaveLength(1);
});

test.each([
  [{ args: ["--config", "absent.yaml"] }, "absent.yaml"],
  [{ args: ["--plugins", "absent.js"] }, "absent.js"],
  [{ args: ["--chek"] }, "--check"],
  [routed({ outbox: { type: "file", path: "absent/outbox" } }, "outbox"), "ENOENT"],
  [routed({ hook: { type: "webhook", url: "http://a:b@127.0.0.1/" } }, "hook"), "Give `token`"],
  [
    {
      ...routed({ mail: { type: "smtp", host: "a", from: "Courier" } }, "mail"),
      args: ["--check"],
    },
    "mail.from",
  ],
])("%j does not start", async (setup, told) => {
  expect(await start(setup).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(told),
  });
});

const check = (setup: Parameters<typeof start>[0]) =>
  start({ ...setup, args: ["--check", ...(setup.args ?? [])] }).ended;

const withFile = (name: string, text: string | Buffer, ...args: string[]) => ({
  files: { [name]: text },
  args: ["--config", name, ...args],
});

test("a secret that YAML takes for a tag is refused, and not shown", async () => {
  const { code, stderr } = await check(withFile("c.yaml", "http:\n  token: !Hunter2\n"));
  expect([code, stderr]).toEqual([1, expect.stringContaining("c.yaml:2:")]);
  expect(stderr).not.toContain("Hunter2");
});

test("a placeholder for a secret is refused without --expand-env, and filled in with it", async () => {
  const text = "http:\n  token: ${TOKEN}\n";
  const env = { TOKEN: "1234" };
  const { code, stderr } = await check({ ...withFile("c.yaml", text), env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/http\.token: .*--expand-env/)]);
  const courier = await serve({ ...withFile("c.yaml", text, "--expand-env"), env });
  expect((await courier.send({})).status).toBe(401);
  expect((await courier.post(batch({}), { authorization: "Bearer 1234" })).status).toBe(200);
});

test.each(["${KEY}", "${KEY:-none}", "${KEY-none}", "${KEY:?required}"])(
  "%s is refused as a webhook's token, and inside its URL",
  async (token) => {
    const hook = { type: "webhook", url: `http://127.0.0.1:1/hooks/${token}`, token };
    const { code, stderr } = await check(routed({ hook }, "hook"));
    expect([code, stderr]).toEqual([1, expect.stringMatching(/hook\.url: .*--expand-env/)]);
    expect(stderr).toMatch(/hook\.token: .*--expand-env/);
  },
);

test("a misspelt variable is a warning, and with --strict an error", async () => {
  const env = { COURIER_HTTP_TOKEN: "hunter2" };
  const told = /Did you mean COURIER__HTTP__TOKEN/;
  const served = await (await serve({ env })).stop();
  expect([served.code, served.stderr]).toEqual([0, expect.stringMatching(told)]);
  const strict = await start({ env, args: ["--strict"] }).ended;
  expect(strict).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(told) });
});

test("secrets come from files, for the server and for a provider", async () => {
  const { config, mails } = await smtpServer({ authOptional: false });
  const courier = await serve({
    ...routed({ mail: { ...config, auth: { user: "courier" } } }, "mail"),
    files: { secret: "1234\n" },
    env: {
      COURIER__HTTP__TOKEN_FILE: "secret",
      COURIER__DELIVERY__PROVIDERS__MAIL__AUTH__PASS_FILE: "secret",
    },
  });
  expect((await courier.send({})).status).toBe(401);
  expect((await courier.post(batch({}), { authorization: "Bearer 1234" })).status).toBe(200);
  expect(mails).toHaveLength(1);
});

test.each([
  ["only YAML accepts", "{ log: { level: warn, } }", [], 0, /^Warning: c\.json is not valid JSON/],
  ["only YAML accepts, with --strict", "{ log: {} }", ["--strict"], 1, /c\.json:1:3/],
  ["nothing accepts", '{ "log": ', [], 1, /^1 error\n.*not valid JSON/],
  ["is in UTF-16", Buffer.from('\uFEFF{ "log": {} }', "utf16le"), [], 0, /^$/],
])("a .json file that %s", async (_, text, args, code, stderr) => {
  const ended = await check(withFile("c.json", text, ...args));
  expect([ended.code, ended.stderr]).toEqual([code, expect.stringMatching(stderr)]);
});

test("`config` lists each setting with its place, and no secret", async () => {
  const text = `http: { token: hunter2 }
delivery:
  providers:
    outbox: { type: smtp, host: mail, from: a@example.com, auth: { user: a, pass: hunter2 } }
    hook: { type: webhook }`;
  const { code, stdout } = await start({
    files: { "c.yaml": text, url: "http://127.0.0.1/hunter2" },
    env: { COURIER__DELIVERY__PROVIDERS__HOOK__URL_FILE: "url" },
    args: ["config", "--config", "c.yaml"],
  }).ended;
  expect(code).toBe(0);
  expect(stdout).toContain('delivery.providers.outbox.host: [c.yaml:4:33] "mail"\n');
  expect(stdout).toContain('http.token: [c.yaml:1:16] "[Redacted]"\n');
  expect(stdout).toContain("http.port: [COURIER__HTTP__PORT] 0\n");
  expect(stdout).not.toContain("hunter2");
});
