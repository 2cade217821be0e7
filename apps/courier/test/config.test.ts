import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve, start } from "./courier.js";
import { OUTBOX, routed } from "./servers.js";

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
  expect(stderr).toMatch(/providers\.hook\.type: \[courier\.yaml\].*Did you mean "webhook"/);
  expect(stderr).toMatch(/channels\.email\.fallback\[1\]: \[courier\.yaml\].*Did you mean "mail"/);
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
