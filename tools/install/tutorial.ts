// Follows courier's README, with the files that it shows.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { root } from "../workspace/commands.js";

const readme = readFileSync(join(root, "apps/courier/README.md"), "utf8");

/** Each block whose first line names a file. */
export function tutorialFiles(adapt = (code: string): string => code): Record<string, string> {
  const blocks = readme.matchAll(/```(?:js|yaml)\n(?:\/\/|#) (\S+)\n(.*?)```/gs);
  return Object.fromEntries(Array.from(blocks, ([, name = "", code = ""]) => [name, adapt(code)]));
}

/** The `sh` block that contains `part`. */
export function tutorialScript(part: string): string {
  const scripts = Array.from(readme.matchAll(/```sh\n(.*?)```/gs), ([, script = ""]) => script);
  const script = scripts.find((each) => each.includes(part));
  if (script === undefined) throw new Error(`The README has no script with ${part}`);
  return script;
}

/** Starts `bin` on a free port, until the test ends. Gives its address. */
export async function serve(cwd: string, bin: string, ...args: string[]): Promise<string> {
  const child = spawn(bin, args, {
    cwd,
    env: { PATH: process.env.PATH, COURIER__HTTP__PORT: "0" },
  });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGTERM");
    expect(await closed).toEqual([0, null]);
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (output += text));
  }
  const address = (): string | undefined => {
    if (child.exitCode !== null) throw new Error(output);
    return /"url":"(.*?)"/.exec(output)?.[1];
  };
  return vi.waitUntil(address, { timeout: 60_000 });
}

/** Posts the body of the README's `curl`, changed as given. */
export async function send(url: string, changes: object = {}): Promise<unknown> {
  const [, body = ""] = /-d '(.*)'/.exec(readme) ?? [];
  const { messages } = JSON.parse(body) as { messages: object[] };
  const response = await fetch(`${url}/send`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ messages: messages.map((message) => ({ ...message, ...changes })) }),
  });
  return response.json();
}

/** In a folder with {@link tutorialFiles}, the provider delivers and the route answers. */
export async function expectTutorialToServe(folder: string, bin: string): Promise<void> {
  const url = await serve(folder, bin, "--config", "courier.yaml", "--plugins", "plugins");
  expect(await send(url, { channel: "page" })).toEqual({ sent: ["#/messages/0"] });
  expect(await send(url, { channel: "page", text: "x".repeat(21) })).toMatchObject({
    errors: [{ code: "Rejected", data: { reason: "too long" } }],
  });
  expect(await (await fetch(`${url}/channels`)).json()).toEqual(["page"]);
}
