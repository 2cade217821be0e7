// The built `courier`, as a real child process in a folder of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";

export const APP = join(import.meta.dirname, "..");

interface Setup {
  config?: object;
  env?: Record<string, string>;
  args?: string[];
  /** Written to its folder first. */
  files?: Record<string, string | Buffer>;
  /** A shell command that runs `"$@"`. */
  shell?: string;
}

export function start({ config, env, args = [], files = {}, shell }: Setup) {
  const cwd = mkdtempSync(join(tmpdir(), "courier-test-"));
  if (config) writeFileSync(join(cwd, "courier.yaml"), JSON.stringify(config));
  const flags = [...(config ? ["--config", "courier.yaml"] : []), ...args];
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const command = [join(APP, "bin/courier.js"), ...flags];
  const options = { cwd, env: { COURIER__HTTP__PORT: "0", ...env } };
  const child = shell
    ? spawn("/bin/sh", ["-c", shell, "sh", process.execPath, ...command], options)
    : spawn(process.execPath, command, options);
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
  const ended = once(child, "close").then(() => ({ code: child.exitCode, ...output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
    rmSync(cwd, { recursive: true });
  });
  return { cwd, child, output, ended };
}

export function until<T>(condition: () => T) {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
}

/** Starts it, and waits until it listens. */
export async function serve(setup: Setup = {}) {
  const { cwd, child, output, ended } = start(setup);
  const url = await until(() => {
    if (child.exitCode !== null) throw new Error(output.stderr);
    return /"url":"(.*?)"/.exec(output.stdout)?.[1];
  });
  async function post(
    body: string | Uint8Array<ArrayBuffer>,
    headers = {},
    signal: AbortSignal | null = null,
  ) {
    const response = await fetch(`${url}/send`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body,
      signal,
    });
    return { status: response.status, ...((await response.json()) as Answer) };
  }
  return {
    url,
    cwd,
    child,
    output,
    post,
    send: (...messages: object[]) => post(batch(...messages)),
    outbox: () => jsonLines(readFileSync(join(cwd, "outbox.jsonl"), "utf8")),
    stop: () => (child.kill("SIGTERM"), ended),
  };
}

interface Answer {
  sent?: string[];
  errors?: { pointer: string; code: string }[];
}

/** A body whose messages are valid, but for what is given. */
export function batch(...messages: object[]) {
  const valid = { channel: "email", to: "ops@example.com", text: "Hello" };
  return JSON.stringify({ messages: messages.map((message) => ({ ...valid, ...message })) });
}

export function jsonLines(text: string) {
  return text.split("\n").flatMap((line): unknown[] => (line ? [JSON.parse(line)] : []));
}
