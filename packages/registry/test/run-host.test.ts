import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { defineHost } from "../src/index.js";
import { runHost } from "../src/node.js";
import { Project } from "./project.js";
import { Running } from "./running.js";

/** Runs `db` and, on top of it, `web`, whose `start` has this body. */
function run(body: string, options = "", before = ""): Running {
  const project = new Project({
    "main.js": `import { defineHost } from "@muster/registry";
      import { runHost } from "@muster/registry/node";
      import { once } from "node:events";
      import { setTimeout as sleep } from "node:timers/promises";
      const say = console.log;
      const hang = () => new Promise(() => {});
      const tell = (report) => say(report.failures.map(({ path, error }) => [...path, error.name, error.cause?.message].join(" ")).join(", "));
      const host = defineHost("shop");
      const db = host.register("db", { start: ({ onStop }) => onStop(() => say("db closed")) });
      host.register("web", { needs: { db }, async start({ onStop, fail, signal }) { ${body} } });
      ${before}
      await runHost(host, { timeoutMs: Infinity, onStarted: () => say("ready"), ${options} });
      say("returned");`,
  });
  return new Running(project.spawn("main.js"));
}

const CLOSES = `onStop(() => sleep(20).then(() => say("web closed")));`;
const HANGS = `onStop(() => (say("closing"), hang()));`;
const lines = (...all: string[]): string => `${all.join("\n")}\n`;
const timesIn = (text: string, part: string): number => text.split(part).length - 1;

describe.each(["SIGTERM", "SIGINT"] as const)("%s", (signal) => {
  test("stops in order an app that holds no handle, and exits 0", async () => {
    const service = run(CLOSES);
    await service.printed("ready");
    await sleep(200);
    service.child.kill(signal);
    const stdout = lines("ready", "web closed", "db closed");
    expect(await service.exit).toEqual({ code: 0, stdout, stderr: "" });
  });

  test("rolls back a start, and exits 0", async () => {
    const service = run(`${CLOSES} say("starting"); await sleep(1e6, 0, { signal });`);
    await service.signalAfter("starting", signal);
    const stdout = lines("starting", "web closed", "db closed");
    expect(await service.exit).toEqual({ code: 0, stdout, stderr: "" });
  });

  test("again after a second names what is still stopping, and exits 1", async () => {
    const service = await run(HANGS, "shutdownMs: Infinity").signalAfter("ready");
    await service.printed("closing");
    const { code, stderr } = await service.signalUntilExit(signal);
    expect(code).toBe(1);
    expect(stderr).toMatch(new RegExp(`"web" failed to stop[^]*second signal: ${signal}`));
    expect(stderr).not.toContain('"db"');
    expect(stderr).toContain("1 more never got to stop");
  });
});

describe("a signal within a second of the first is the same request", () => {
  const AGAIN = `process.kill(process.pid, "SIGINT");`;

  test.each([
    ["at once", `${AGAIN} await sleep(50);`],
    [
      "though it is read late, because an onStop blocks",
      `${AGAIN} Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100); await sleep(50);`,
    ],
  ])("%s", async (_, stop) => {
    const service = await run(`onStop(async () => { ${stop} });`).signalAfter("ready");
    const stdout = lines("ready", "db closed");
    expect(await service.exit).toEqual({ code: 0, stdout, stderr: "" });
  });
});

describe("SIGHUP and SIGUSR2", () => {
  test.each(["SIGHUP", "SIGUSR2"] as const)("%s stops in order, and exits 0", async (signal) => {
    const service = await run(CLOSES).signalAfter("ready", signal);
    const stdout = lines("ready", "web closed", "db closed");
    expect(await service.exit).toEqual({ code: 0, stdout, stderr: "" });
  });

  test("two SIGHUPs, as from a terminal and then its shell, end as cleanly as one", async () => {
    const again = `onStop(() => (process.kill(process.pid, "SIGHUP"), sleep(50)));`;
    // A terminal that has closed is, like this one, a character device but no TTY.
    const before = `const fs = await import("node:fs"); fs.closeSync(0); fs.openSync("/dev/null");`;
    const service = await run(again, "", before).signalAfter("ready", "SIGHUP");
    const stdout = lines("ready", "db closed");
    expect(await service.exit).toEqual({ code: 0, stdout, stderr: "" });
  });

  const RELOADS = `process.on("SIGHUP", () => setTimeout(say, 50, "reloaded, listeners:", process.listenerCount("SIGHUP")));`;

  test.each([
    ["before runHost", "", RELOADS],
    ["in a plugin", RELOADS, ""],
  ])("are left to a program that listens %s", async (_, body, before) => {
    const service = await run(body, "", before).signalAfter("ready", "SIGHUP");
    const { stdout } = await (await service.signalAfter("reloaded")).exit;
    expect(stdout).toBe(lines("ready", "reloaded, listeners: 1", "db closed"));
  });

  test("stop in order once the program's listener has gone", async () => {
    const body = `process.prependOnceListener("SIGHUP", () => setTimeout(say, 50, "reloaded"));`;
    const service = await run(body).signalAfter("ready", "SIGHUP");
    const stdout = lines("ready", "reloaded", "db closed");
    const exit = await (await service.signalAfter("reloaded", "SIGHUP")).exit;
    expect(exit).toEqual({ code: 0, stdout, stderr: "" });
  });
});

describe("a stop that was asked for", () => {
  test.each([
    ["app.stop", "onStarted: (app) => app.stop()"],
    ["await using", "onStarted: (app) => app[Symbol.asyncDispose]()"],
    ["the signal option", "signal: asked.signal, onStarted: () => asked.abort()"],
  ])("through %s exits 0, whatever handles are left", async (_, options) => {
    const before = "const asked = new AbortController(); setInterval(() => {}, 1000);";
    const stdout = lines("web closed", "db closed");
    expect(await run(CLOSES, options, before).exit).toEqual({ code: 0, stdout, stderr: "" });
  });

  test("by a signal does not wait for onStarted", async () => {
    const service = await run("", `onStarted: () => (say("ready"), hang())`).signalAfter("ready");
    expect(await service.exit).toEqual({
      code: 0,
      stdout: lines("ready", "db closed"),
      stderr: "",
    });
  });

  test("while the modules load starts nothing", async () => {
    const options = `modules: { a: () => (process.kill(process.pid), hang()) }`;
    expect(await run(CLOSES, options).exit).toEqual({ code: 0, stdout: "", stderr: "" });
  });

  test("exits 1 if a callback fails, and tells it once though onStarted returns it", async () => {
    const body = `onStop(() => { throw new Error("stuck"); });`;
    expect(await run(body, "onStarted: (app) => app.stop(), onError: tell").exit).toEqual({
      code: 1,
      stdout: lines("db closed", "web StopError stuck"),
      stderr: "",
    });
  });

  test("exits 1 if a callback fails that was added after its plugin had stopped", async () => {
    const body = `globalThis.late = () => onStop(() => { throw new Error("stuck"); });`;
    const options = "onStarted: (app) => app.stop().map(() => late()), onError: tell";
    const stdout = lines("db closed", "web StopError stuck");
    expect(await run(body, options).exit).toEqual({ code: 1, stdout, stderr: "" });
  });

  test("exits 0 despite warnings, each of which is told once, as it happens", async () => {
    const before = `host.register("mail", { optional: true, start({ fail }) {
      process.once("SIGUSR2", () => fail(new Error("again")));
      throw new Error("down");
    } });`;
    const service = await run("", "onError: tell", before).signalAfter("ready", "SIGUSR2");
    expect(await (await service.signalAfter("again")).exit).toEqual({
      code: 0,
      stdout: lines("mail StartError down", "ready", "mail StartError again", "db closed"),
      stderr: "",
    });
  });
});

describe("a signal during the start, after an optional plugin has failed", () => {
  const DOWN = `{ optional: true, start() { throw new Error("down"); } }`;
  const BREAKS = `{ optional: true, start: ({ fail }) => void (globalThis.fail = fail) }`;

  test.each([
    [0, "to start", `host.register("mail", ${DOWN});`],
    [
      1,
      "a required one",
      `host.register("shop", { needs: { mail: host.register("mail", ${DOWN}) }, start() {} });`,
    ],
    [1, "once it had started", `host.register("mail", ${BREAKS});`],
  ])("exits %i if it failed %s", async (code, _, before) => {
    const body = `globalThis.fail?.(new Error("down")); say("starting"); await once(signal, "abort");`;
    const service = await run(body, "onError: tell", before).signalAfter("starting");
    const stdout = lines("starting", "db closed", "mail StartError down");
    expect(await service.exit).toEqual({ code, stdout, stderr: "" });
  });

  test("exits 0 if it was imported for the config", async () => {
    const options = `plugins: { mail: () => ({ default: ${DOWN} }) }, config: { mail: true }, onError: tell`;
    const service = await run(`say("starting"); await once(signal, "abort");`, options).signalAfter(
      "starting",
    );
    const stdout = lines("starting", "db closed", "mail StartError down");
    expect(await service.exit).toEqual({ code: 0, stdout, stderr: "" });
  });
});

describe("a failure stops the app in order, is told once, and exits 1", () => {
  const later = (code: string): string =>
    `${CLOSES} const lost = new Error("lost"); setTimeout(() => { ${code} });`;

  test.each([
    ["fail", later("fail(lost)"), "", "web CrashError lost"],
    ["an exception", later("throw lost"), "", "UnexpectedError lost"],
    ["a rejection", later("Promise.reject(lost)"), "", "UnexpectedError lost"],
    ["fail and a throw", later("fail(lost); throw lost"), "", "web CrashError lost"],
    ["a failed start", `${CLOSES} throw new Error("lost")`, "", "web StartError lost"],
    [
      "an exception during the start",
      `${later("throw lost")} await once(signal, "abort");`,
      "",
      "UnexpectedError lost",
    ],
    [
      "onStarted",
      CLOSES,
      `onStarted: () => Promise.reject(new Error("lost"))`,
      "UnexpectedError lost",
    ],
    [
      "onStarted, well after it has stopped the app",
      CLOSES,
      `async onStarted(app) { await app.stop(); await sleep(50); throw new Error("lost"); }`,
      "UnexpectedError lost",
    ],
    [
      "a signal that timed out",
      CLOSES,
      `signal: late.signal, onStarted: () => late.abort(new DOMException("lost", "TimeoutError"))`,
      "UnexpectedError lost",
    ],
  ])("%s", async (_, body, options, report) => {
    const before = "const late = new AbortController();";
    expect(await run(body, `onStarted() {}, onError: tell, ${options}`, before).exit).toEqual({
      code: 1,
      stdout: lines("web closed", "db closed", report),
      stderr: "",
    });
  });

  test("on standard error, with the place where it happened", async () => {
    const { code, stderr } = await run(later("fail(lost)")).exit;
    expect([code, timesIn(stderr, "caused by: lost")]).toEqual([1, 1]);
    expect(stderr).toMatch(/web: [^]*lost[^]*main\.js:10/);
  });

  test("with the frames of an uncaught exception, and none of its own", async () => {
    const { stderr } = await run(later("throw lost")).exit;
    expect(stderr).toMatch(/Nothing caught this exception\.\s+caused by: lost\s+at .*main\.js:10/);
  });

  test("even if it comes after the stop, while onError is at work", async () => {
    const body = `globalThis.fail = fail; setTimeout(() => fail(new Error("first")));`;
    const options = `async onError(report) { tell(report); await sleep(20); globalThis.again ??= [fail(new Error("late"))]; }`;
    expect((await run(body, options).exit).stdout).toBe(
      lines("ready", "db closed", "web CrashError first", "web CrashError late"),
    );
  });
});

describe("at shutdownMs", () => {
  test("it names what is still stopping beside what had failed, and exits 1", async () => {
    const body = `${HANGS} onStop(() => { throw new Error("stuck"); }); setTimeout(() => fail(new Error("lost")));`;
    const report = "web CrashError lost, web StopError stuck, web StopError Timed out after 50 ms";
    expect(await run(body, "shutdownMs: 50, onError: tell").exit).toEqual({
      code: 1,
      stdout: lines("ready", "closing", report),
      stderr: "",
    });
  });

  test("it names a plugin that ignores its signal and goes on starting", async () => {
    const service = run(`say("starting"); await hang();`, "shutdownMs: 50");
    const { code, stderr } = await (await service.signalAfter("starting")).exit;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/"web"[^]*still starting/)]);
  });

  test.each([
    ["a stop that onStarted began", HANGS, "onStarted: (app) => app.stop()", ""],
    ["the end of await using", HANGS, "onStarted: (app) => app[Symbol.asyncDispose]()", ""],
    ["a rollback", HANGS, "", `host.register("mail", { start() { throw new Error("down"); } });`],
    ["the release of a plugin that failed", `${HANGS} throw new Error("down");`, "", ""],
  ])("%s is cut short too", async (_, body, options, before) => {
    const { code, stderr } = await run(body, `shutdownMs: 50, ${options}`, before).exit;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/"web"[^]*still stopping/)]);
  });

  test("what onError has not finished with is printed", async () => {
    const options = "shutdownMs: 300, onError: hang";
    const { code, stderr } = await run(`throw new Error("lost")`, options).exit;
    expect([code, timesIn(stderr, "caused by: lost")]).toEqual([1, 1]);
  });
});

describe("a warning about the config", () => {
  const before = `import { envLayer } from "@muster/registry";
    const shape = { "~standard": { version: 1, vendor: "test", validate: (value) => ({ value }) } };
    host.register("mail", { options: shape, start() {} });
    const config = envLayer("SHOP", { SHOP__MAIL__URL: '"quoted"' });`;
  const start = (options: string) =>
    run("", `config, onStarted: (app) => app.stop(), onError: tell, ${options}`, before).exit;

  test("is printed with its place, and does not go to onError", async () => {
    const stderr = expect.stringMatching(/^Warning\n└─ mail\.url: \[SHOP__MAIL__URL\] /) as string;
    expect(await start("")).toEqual({ code: 0, stdout: lines("db closed"), stderr });
  });

  test("goes to onWarning instead", async () => {
    const stdout = lines("SHOP__MAIL__URL", "db closed");
    const exit = await start("onWarning: ({ source }) => say(source)");
    expect(exit).toEqual({ code: 0, stdout, stderr: "" });
  });

  test("is an error with strict, so nothing starts", async () => {
    const stdout = lines("mail url ValidationError ");
    expect(await start("strict: true")).toEqual({ code: 1, stdout, stderr: "" });
  });
});

describe("output", () => {
  test("has the report, and why, if onError throws", async () => {
    const options = `onError() { throw new Error("no tracker"); }`;
    const { code, stderr } = await run(`throw new Error("lost")`, options).exit;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/lost[^]*no tracker/)]);
  });

  test("reaches in full a pipe that is slow to drain", async () => {
    const body = `onStop(() => { say("x".repeat(3e6)); console.error("y".repeat(3e6)); throw new Error("last"); });`;
    const service = run(body);
    await service.printed("ready");
    const pipes = [service.child.stdout.pause(), service.child.stderr.pause()];
    service.child.kill();
    await sleep(1000);
    for (const pipe of pipes) pipe.resume();
    const { code, stdout, stderr } = await service.exit;
    expect([code, stdout.slice(-12), stdout.length > 3e6]).toEqual([1, "x\ndb closed\n", true]);
    expect(stderr.slice(3e6)).toContain("caused by: last");
  });

  test("that nobody reads holds up the exit only until shutdownMs", async () => {
    const service = run(`onStop(() => say("x".repeat(3e6)));`, "shutdownMs: 100");
    await service.printed("ready");
    service.child.stdout.pause();
    service.child.kill();
    expect(await once(service.child, "exit")).toEqual([1, null]);
  });

  test("whose reader has gone does not keep the process from ending", async () => {
    const service = run(`onStop(() => { throw new Error("stuck"); });`, "shutdownMs: Infinity");
    await service.printed("ready");
    service.child.stdout.destroy();
    service.child.stderr.destroy();
    service.child.kill();
    expect((await service.exit).code).toBe(1);
  });
});

test("the CommonJS runHost runs a host of the ESM build, and passes its events on", async () => {
  const before = `const { runHost: required } = (await import("node:module")).createRequire(import.meta.url)("@muster/registry/node");
    await required(host, { timeoutMs: Infinity, shutdownMs: 50, onError: tell, onEvent: (event) => event.type === "failed" && say("heard") });`;
  const { stdout } = await run(`${HANGS} setTimeout(() => fail(new Error("lost")));`, "", before)
    .exit;
  expect(stdout).toBe(
    lines("heard", "closing", "web CrashError lost, web StopError Timed out after 50 ms"),
  );
});

test("an exit code that the program has set is kept", async () => {
  const options = "onError() { process.exitCode = 2; }";
  expect((await run(`throw new Error("lost")`, options).exit).code).toBe(2);
});

test("a second runHost is refused, and the first stops in order", async () => {
  const options = `onStarted: () => runHost(defineHost("other"))`;
  expect(await run("", options).exit).toEqual({
    code: 1,
    stdout: lines("db closed"),
    stderr: expect.stringContaining("Expected one runHost in a process"),
  });
});

test("misuse throws at once, and leaves no listener", () => {
  const host = defineHost("shop");
  const countListeners = () =>
    process.eventNames().map((name) => [name, process.listenerCount(name)]);
  const listeners = countListeners();
  expect(() => runHost(host, { shutdownMS: 1 } as never)).toThrow('Did you mean "shutdownMs"?');
  expect(() => runHost(host, { shutdownMs: NaN })).toThrow(RangeError);
  expect(() => runHost(host, { onError: console as never })).toThrow("onError to be a function");
  expect(() => runHost(host, { timeoutMs: -1 })).toThrow(RangeError);
  expect(() => runHost({} as never)).toThrow("what defineHost returns");
  expect(countListeners()).toEqual(listeners);
});
