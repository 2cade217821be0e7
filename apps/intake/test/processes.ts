// The built `intake`, as a real child process.
import { spawn, type SpawnOptionsWithoutStdio } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterAll, vi } from "vitest";

export const APP = join(import.meta.dirname, "..");

const running = new Set<{ kill(signal: "SIGKILL"): unknown }>();
afterAll(() => running.forEach((child) => child.kill("SIGKILL")));

export function start(args: string[], options: SpawnOptionsWithoutStdio = {}) {
  const child = spawn(process.execPath, [join(APP, "bin/intake.js"), ...args], options);
  running.add(child);
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
  child.stdin.on("error", () => undefined); // It may end before it has read everything.
  const ended = once(child, "close").then(() => ({ code: child.exitCode, ...output }));
  return { child, output, ended };
}

/** Runs `intake` with space-separated arguments, to its end. */
export function intake(args: string, cwd: string, stdin: string | Uint8Array = "") {
  const { child, ended } = start(args.split(" ").filter(Boolean), { cwd });
  child.stdin.end(stdin);
  return ended;
}

export function until<T>(condition: () => T) {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
}

/** Starts the service on a free loopback port. */
export async function serve(cwd: string, ...args: string[]) {
  const service = start(["serve", "--schemas", ".", "--port", "0", ...args], { cwd });
  const url = await until(() => /http:\/\/127\.0\.0\.1:\d+/.exec(service.output.stdout)?.[0]);
  return { ...service, url };
}
