import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { HEADER, renderIndex } from "./render-index.js";

/** How a run ended. Text goes to stdout on exit code 0, and otherwise to stderr. */
export interface CommandResult {
  code: 0 | 1 | 2;
  text: string;
}

const USAGE = "Usage: muster-registry index <folder> --out <file> [--types] [--check]";

const HELP = `${USAGE}

Writes a file that exports \`modules\`, with a dynamic import for each module under
<folder>. Pass it to loadModules, registry.lazy or host.start. Unlike a search of
the disk, it still works in a bundle.

Options:
  --out <file>  The file to write: .ts, .mts, .js or .mjs
  --types       Also export the type \`Entries\`, for registry.typed and ConfigOf: the
                union of the entries that the modules export. Needs .ts or .mts
  --check       Write nothing; exit 1 if the file is missing or stale
  -h, --help    Show this help

Takes .js, .mjs, .cjs, .ts, .mts and .cts files. Leaves out declarations, *.test.*,
*.spec.*, node_modules, and names that start with "." or "_".

Exit codes: 0 done, 1 stale, 2 could not run.`;

/** Runs `muster-registry` with these arguments. Never throws. */
export function runCommand(args: string[]): CommandResult {
  try {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        out: { type: "string" },
        types: { type: "boolean", default: false },
        check: { type: "boolean", default: false },
        help: { type: "boolean", short: "h" },
      },
    });
    const [command, folder, ...extra] = positionals;
    if (values.help) return { code: 0, text: HELP };
    if (command === undefined) return { code: 2, text: HELP };
    if (command !== "index") return usageError(`Unknown command "${command}"`);
    if (!folder || extra.length) return usageError("Expected one folder");
    if (!values.out || !/(?<!\.d)\.m?[jt]s$/.test(values.out)) {
      return usageError("Expected --out to name a .ts, .mts, .js or .mjs file");
    }
    if (values.types && !values.out.endsWith("ts")) {
      return usageError("Expected --out to name a .ts or .mts file, because of --types");
    }
    return index(folder, values.out, values.types, values.check);
  } catch (error) {
    // Only Node's own errors get here: a bad flag, or a file that cannot be read or written.
    const { code = "", message } = error as NodeJS.ErrnoException;
    return code.startsWith("ERR_PARSE_ARGS") ? usageError(message) : { code: 2, text: message };
  }
}

function index(folder: string, out: string, types: boolean, check: boolean): CommandResult {
  const rendered = renderIndex(resolve(folder), resolve(out), types);
  if (rendered.isErr()) return { code: 2, text: rendered.error.join("\n") };
  const { text, count } = rendered.value;
  const modules = count === 1 ? "1 module" : `${count} modules`;
  // Git may have checked the file out with CRLF.
  const current = existsSync(out) ? readFileSync(out, "utf8").replaceAll("\r\n", "\n") : undefined;

  if (current === text) return { code: 0, text: `${out} is up to date (${modules})` };
  if (check) {
    const command = `muster-registry index ${shellWord(folder)} --out ${shellWord(out)}`;
    const state = current === undefined ? "missing" : "stale";
    return { code: 1, text: `${out} is ${state}. Run: ${command}${types ? " --types" : ""}` };
  }
  if (current?.trim() && !current.includes(HEADER)) {
    const advice = "Delete it, or choose another --out.";
    return { code: 2, text: `${out} was not written by this command, so it is kept. ${advice}` };
  }
  replaceFile(out, text);
  return { code: 0, text: `Wrote ${out} (${modules})` };
}

/** Writes through a rename, so that a watching bundler never reads half a file. */
function replaceFile(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, text);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function usageError(problem: string): CommandResult {
  return { code: 2, text: `${problem}\n${USAGE}` };
}

function shellWord(word: string): string {
  return /^[\w./@:-]+$/.test(word) ? word : JSON.stringify(word);
}
