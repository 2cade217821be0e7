// `compose` in a plugin's `prepare`. It is tested here because neither package may import the other.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineHost, envLayer, namedLayer } from "@muster/registry";
import { yamlLayer } from "@muster/registry/yaml";
import { collect, formatPath, orThrow } from "@muster/result";
import { compose, strategy } from "@muster/strategy";
import { err, ok } from "neverthrow";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";

function shop() {
  const host = defineHost("shop");
  const connect = vi.fn((name: string) =>
    ok(strategy(name, (_text: string) => (name === "down" ? err("refused") : ok(name)))),
  );
  host.register("db", {
    options: z.object({ pool: z.number().default(1) }),
    start: () => undefined,
  });
  const mail = host.register("mail", {
    options: z.object({
      providers: z.array(z.string()),
      channels: z.record(z.string(), z.unknown()),
    }),
    prepare: ({ options: { channels, providers } }) =>
      collect({ channels: collect(channels, (spec) => compose(spec, providers)) }),
    start: ({ options }) => collect(options.channels, (spec) => compose(spec, connect)),
  });
  return { host, mail, connect };
}

const defaults = namedLayer("defaults", {
  mail: {
    providers: ["down", "east", "west"],
    channels: {
      email: {
        fallback: [
          { use: "down", circuitBreaker: {} },
          { balance: ["east", "west"], weights: [1, 0] },
        ],
      },
    },
  },
});

test.each(["check", "start"] as const)(
  "%s reports a spec's mistakes among the rest, each with its layer, and builds nothing",
  async (step) => {
    const { host, connect } = shop();
    const file = namedLayer("shop.yaml", {
      db: { pool: "many" },
      mail: { channels: { email: { retry: { attemps: 2 } }, sms: { race: ["east", "wets"] } } },
    });
    const env = envLayer("SHOP", { SHOP__MAIL__CHANNELS__SMS__TIMEOUT: "soon" });
    const { failures } = (await host[step]({ config: [defaults, file, env] }))._unsafeUnwrapErr();
    expect(failures.map(({ path, source }) => [formatPath(path), source])).toEqual([
      ["db.pool", "shop.yaml"],
      ["mail.channels.email.retry.attemps", "shop.yaml"],
      ["mail.channels.sms.race[1]", "shop.yaml"],
      ["mail.channels.sms.timeout", "SHOP__MAIL__CHANNELS__SMS__TIMEOUT"],
    ]);
    expect(failures[2]?.error.message).toContain('Did you mean "west"?');
    expect(connect).not.toHaveBeenCalled();
  },
);

// The registry knows this mistake only by the words of compose's message.
test("in a file, an unknown key has the key's position, and a wrong value the value's", async () => {
  const folder = mkdtempSync(join(tmpdir(), "muster-compose-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "shop.yaml");
  writeFileSync(
    file,
    `mail:
  channels:
    email:
      retry: { attemps: 2 }
      colour: red
      timeout: soon`,
  );
  const checked = await shop().host.check({ config: [defaults, yamlLayer(file)] });
  const { failures } = checked._unsafeUnwrapErr();
  expect(Object.fromEntries(failures.map(({ path, at }) => [path.at(-1), at]))).toEqual({
    attemps: { file, line: 4, column: 16 },
    colour: { file, line: 5, column: 7 },
    timeout: { file, line: 6, column: 16 },
  });
});

test("variables set a spec's numbers, lists and whole sections", async () => {
  const { host, mail } = shop();
  const env = envLayer("SHOP", {
    SHOP__MAIL__CHANNELS__EMAIL__FALLBACK__0__CIRCUIT_BREAKER__FAILURES: "1",
    SHOP__MAIL__CHANNELS__EMAIL__FALLBACK__1__WEIGHTS__0: "0",
    SHOP__MAIL__CHANNELS__EMAIL__FALLBACK__1__WEIGHTS__1: "2.5",
    SHOP__MAIL__CHANNELS__EMAIL__RATE_LIMIT__CALLS: "10",
    SHOP__MAIL__CHANNELS__EMAIL__RATE_LIMIT__PER_MS: "1000",
    SHOP__MAIL__CHANNELS__EMAIL__RETRY: '{ "attempts": 2 }',
    SHOP__MAIL__CHANNELS__EMAIL__NAME: "2024",
    SHOP__MAIL__CHANNELS__SMS__CHOOSE: '["east"]',
  });
  const app = orThrow(await host.start({ config: [defaults, env] }));
  const { email, sms } = orThrow(app.get(mail));
  expect([await email?.run("hi"), await sms?.run("hi")]).toEqual([ok("west"), ok("east")]);
  expect([email?.name, email?.circuits[0]?.circuit.state]).toEqual(["2024", "open"]);
  orThrow(await app.stop());
});
