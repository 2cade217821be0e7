// runHost under the real programs that start, restart and stop a service.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { root, tool, writeFiles } from "../workspace/commands.js";

const NODE = process.execPath;
const peer = (name: string): string => tool(name, "tools/ecosystem");

/** A service whose `web` takes a while to stop, so that a repeated signal finds it at work. */
const service = (web = ""): string => `
  import { once } from "node:events";
  import { createServer } from "node:http";
  import { setTimeout as sleep } from "node:timers/promises";
  import { defineHost } from "@muster/registry";
  import { runHost, serverCloser } from "@muster/registry/node";
  const host = defineHost("shop");
  const db = host.register("db", { start: ({ onStop }) => onStop(() => console.log("db closed")) });
  host.register("web", { needs: { db }, async start({ onStop, signal }) {
    onStop(() => sleep(500));
    ${web}
  } });
  process.on("exit", (code) => console.log("exit code " + code));
  await runHost(host, { onStarted: () => console.log("ready") });`;

/** Runs a command in a process group of its own, as a terminal does. */
function launch([command = "", ...args]: string[], files: Record<string, string> = {}) {
  // Inside this suite's folder, so that Node finds both its peers and our packages.
  const scratch = join(root, "tools/ecosystem/dist");
  mkdirSync(scratch, { recursive: true });
  const cwd = mkdtempSync(join(scratch, "launcher-"));
  const manifest = { type: "module", scripts: { start: "exec node main.js" } };
  writeFiles(cwd, { "package.json": manifest, "main.js": service(), ...files });
  const child = spawn(command, args, { cwd, detached: true });
  const signalGroup = (signal: NodeJS.Signals) => process.kill(-child.pid!, signal);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (more: string) => (output += more));
  }
  // The pipes close when the last process of the group has gone.
  let isOver = false;
  const ended = once(child, "close").then(() => ((isOver = true), output));
  onTestFinished(async () => {
    if (!isOver) signalGroup("SIGKILL");
    await ended;
    rmSync(cwd, { recursive: true });
  });
  const printed = (pattern: RegExp) =>
    vi.waitUntil(() => pattern.exec(output), { timeout: 60_000, interval: 10 });
  return { cwd, child, ended, printed, signalGroup };
}

describe("one Ctrl-C stops the service in order", () => {
  async function expectCleanStop(command: string[]): Promise<void> {
    const { printed, signalGroup, ended } = launch(command);
    await printed(/ready/);
    signalGroup("SIGINT");
    expect(await ended).toMatch(/db closed\nexit code 0\n/);
  }

  test.each([
    ["nodemon", [peer("nodemon"), "--no-update-notifier", "main.js"]],
    ["pnpm", [peer("pnpm"), "start"]],
    ["npm", ["npm", "start", "--no-update-notifier"]],
    ["tsx watch", [peer("tsx"), "watch", "main.js"]],
    ["node --watch", [NODE, "--watch", "main.js"]],
  ])("under %s", (_, command) => expectCleanStop(command));

  // tsx kills a child that does not confirm a signal within 60 ms, which a busy machine can cause.
  test("under tsx", { retry: 5 }, () => expectCleanStop([peer("tsx"), "main.js"]));
});

test("nodemon's restart stops the service in order, and starts it again", async () => {
  const { cwd, printed } = launch([
    peer("nodemon"),
    "--no-update-notifier",
    "--verbose",
    "main.js",
  ]);
  await printed(/watching \d+ files/);
  await printed(/ready/);
  appendFileSync(join(cwd, "main.js"), "\n");
  const { input } = await printed(/ready[^]*ready/);
  expect(input).toMatch(/ready[^]*db closed\nexit code 0\n[^]*ready/);
});

// `script` gives the service a terminal. Other systems have one with other flags.
test.runIf(process.platform === "linux")(
  "a closed terminal stops the service in order",
  async () => {
    const web = `process.on("exit", (code) => console.error("exit code " + code));`;
    const command = 'exec script -qc "exec node main.js 2>&3" /dev/null 3>&2';
    const { child, printed, ended } = launch(["sh", "-c", command], { "main.js": service(web) });
    await printed(/ready\r\n/);
    child.kill("SIGKILL");
    expect(await ended).toBe("ready\r\nexit code 0\n");
  },
);

describe.each([
  ["4", `const { onExit } = await import("signal-exit");`],
  ["3", `const { default: onExit } = await import("signal-exit3");`],
])("beside signal-exit %s", (_, load) => {
  const main = service(`${load} onExit((code, name) => void console.log("cleanup", code, name));`);

  test.each([
    ["SIGHUP", "ready\ncleanup null SIGHUP\n", "SIGHUP"],
    ["SIGUSR2", "ready\ncleanup null SIGUSR2\n", "SIGUSR2"],
    ["SIGTERM", "ready\ndb closed\nexit code 0\ncleanup 0 null\n", null],
  ] as const)("%s ends the process, and its cleanup runs", async (signal, output, killedBy) => {
    const { child, printed, ended } = launch([NODE, "main.js"], { "main.js": main });
    await printed(/ready/);
    child.kill(signal);
    expect([await ended, child.signalCode]).toEqual([output, killedBy]);
  });
});

describe("a cluster's worker", () => {
  // The response waits for the stop to begin, and the `disconnect` event waits for the response.
  const SERVES = `
    const server = createServer(async (request, response) => {
      if (request.url === "/worker") (await import("node:cluster")).default.worker.disconnect();
      else process.send("disconnect me");
      if (!signal.aborted) await once(signal, "abort");
      await sleep(100);
      response.end("answered");
    });
    onStop(serverCloser(server, { delayMs: 600_000, graceMs: Infinity }));
    await once(server.listen(0, "127.0.0.1"), "listening");
    console.log("port " + server.address().port);`;
  const primary = (more: string): string => `
    import cluster from "node:cluster";
    cluster.setupPrimary({ exec: "main.js" });
    const worker = cluster.fork();
    ${more}`;

  test.each(["primary", "worker"])(
    "stops in order from the moment that the %s calls disconnect",
    async (caller) => {
      const { printed, ended } = launch([NODE, "primary.js"], {
        "main.js": service(SERVES),
        "primary.js": primary(`worker.on("message", () => worker.disconnect());`),
      });
      const [, port] = await printed(/port (\d+)\nready/);
      const client = connect(Number(port), "127.0.0.1");
      client.write(`GET /${caller} HTTP/1.1\r\nHost: a\r\n\r\n`);
      expect(await text(client)).toMatch(/answered$/);
      expect(await ended).toMatch(/ready\ndb closed\nexit code 0\n$/);
    },
  );

  test("stops in order if it was disconnected while it loaded", async () => {
    const { ended } = launch([NODE, "primary.js"], {
      "main.js": service(),
      "primary.js": primary(`worker.on("online", () => worker.disconnect());`),
    });
    expect(await ended).toMatch(/db closed\nexit code 0\n$/);
  });
});
