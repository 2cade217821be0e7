import { existsSync } from "node:fs";
import { LoadError } from "../modules/load-error.js";
import { errorCode } from "./error-code.js";

const NO_TYPESCRIPT =
  "This runtime cannot import TypeScript. Under a test runner or a dev server, give findModules " +
  "your own importer: `load: (path) => import(path)`. Otherwise search the compiled files, or use tsx.";
const NO_IMPORT = "This sandbox has no `import`. Under jest, give findModules `load: require`.";
/** A syntax error in an ES module. Node shows its file and line only if nobody catches it. */
const PLACE_IS_HIDDEN = /^SyntaxError.*\n.*node:internal\/modules\/esm/;

/** For a failed import of `file`: a LoadError with help, or `cause` itself if there is nothing to add. */
export function withAdvice(module: string, cause: unknown, file: string | undefined): unknown {
  const advise = (help: string, shown = cause): LoadError =>
    new LoadError({ module, reason: "failed" }, { cause: shown, help });
  if (String(errorCode(cause)).startsWith("ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING"))
    return advise(NO_IMPORT);
  if (needsTypeScript(cause)) return advise(NO_TYPESCRIPT);

  const { message, stack } = Object(cause) as Partial<Error>;
  if (file && PLACE_IS_HIDDEN.test(String(stack))) {
    const node = process.versions.pnp ? "yarn node" : "node";
    return advise(
      `To see the file and line, run: ${node} ${/[^\w@+./:-]/.test(file) ? `"${file}"` : file}`,
    );
  }
  const [firstLine, requireStack] = String(message).split("\nRequire stack:\n- ");
  if (!requireStack) return cause;
  // A report gives a message one line, so the list moves to the help. The original error is not changed.
  const shortened = Object.assign(new Error(firstLine), cause, { stack });
  return advise(`It is required by ${requireStack.replaceAll("\n- ", ", from ")}.`, shortened);
}

/** The file is TypeScript, or imports `x.js` where there is only `x.ts`. */
function needsTypeScript(error: unknown): boolean {
  const code = errorCode(error);
  if (code === "ERR_UNKNOWN_FILE_EXTENSION") return /"\.[cm]?ts"/.test(String(error));
  const stem = code === "ERR_MODULE_NOT_FOUND" && /'(.+?\.[cm]?)js'/.exec(String(error))?.[1];
  return !!stem && existsSync(`${stem}ts`);
}
