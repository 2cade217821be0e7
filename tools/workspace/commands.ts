import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The path of a development tool's command, from the root's install or from that of `folder`. */
export function tool(name: string, folder = "."): string {
  return join(root, folder, "node_modules", ".bin", name);
}

export interface Ran {
  status: number | null;
  /** Standard output, then standard error. */
  output: string;
}

/** Runs a command as from a user's shell: without colour, and without what npm and vitest set. */
export function run(cwd: string, command: string, ...args: string[]): Ran {
  const ours =
    /^(npm_(?!config_(registry|cache|userconfig|.*proxy|ca))|NODE_PATH|VITEST|FORCE_COLOR)/;
  const inherited = Object.entries(process.env).filter(([name]) => !ours.test(name));
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1" };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    // Only a guard against hangs, which a test's own timeout cannot interrupt here.
    timeout: 900_000,
  });
  if (error) throw error;
  return { status, output: stdout + stderr };
}

/** The output of a command that has to succeed. */
export function mustRun(cwd: string, command: string, ...args: string[]): string {
  const { status, output } = run(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${output}`);
  return output;
}

/** Writes files by relative path. What is not text is written as JSON. */
export function writeFiles(folder: string, files: Record<string, string | object>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
}
