import { settle } from "../../waiting/settle.js";
import { within } from "../../waiting/within.js";
import type { Waiting } from "../layer.js";
import type { Write } from "../write.js";
import { brokenWrite } from "./broken.js";
import { toVariable, type Variable } from "./reading/variable.js";

/** `readFile` from `node:fs/promises`, or a function like it. */
export type ReadFile = (path: string, encoding: "utf8") => string | PromiseLike<string>;

/** Gives the function that puts the text of the file at `path` in a variable. That never rejects. */
export type ReadSecret = (path: string) => (variable: Variable) => Promise<Write>;

/** A file that cannot be used gives a broken write. */
export function secretReader(readFile: ReadFile, { timeoutMs, signal }: Waiting): ReadSecret {
  return (path) => async (variable) => {
    // The path is never shown: someone may have put the secret itself in the variable.
    const fail = (what: string): Write =>
      brokenWrite(variable, { message: `${variable.name} names a file that ${what}` });
    const reading = settle(() => readFile(path, "utf8"));
    const outcome = await within(reading, timeoutMs, signal);
    if (outcome instanceof Error) return fail(`was not read within ${timeoutMs} ms`);
    if (outcome.isErr()) return fail(`cannot be read${codeOf(outcome.error)}`);
    if (typeof outcome.value !== "string") return fail("readFile did not give as text");

    const value = outcome.value.replace(/^\uFEFF/, "").replace(/\r?\n$|\r$/, "");
    if (!value) return fail("is empty");
    if (value.includes("\uFFFD") || value.includes("\0")) return fail("is not UTF-8 text");
    return toVariable(variable.name, { ...variable, value, isSecret: true });
  };
}

/** A system error's code, such as ENOENT. Its message has the path in it. */
function codeOf(error: unknown): string {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === "string" && /^E[A-Z]+$/.test(code) ? ` (${code})` : "";
}
