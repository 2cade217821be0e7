/** A `ts` block: a whole program. */
export interface Program {
  line: number;
  /** From a first line such as `// formats/csv.ts`, so that other blocks can import it. */
  file: string;
  code: string;
  /** The `text` block straight after it, or "" when there is none. */
  output: string;
}

/** A `$` line of a `console` block, and the lines under it. */
export interface Command {
  line: number;
  command: string;
  output: string;
}

/**
 * The blocks of a page whose first line names a file, as `// cli.ts` or `# config.yaml` does, without
 * that line. For guides whose blocks are marked `ts [ecosystem]` or `ts [install]`: they need that
 * suite's peers, so its tests run them.
 */
export function filesOf(markdown: string): Record<string, string> {
  const blocks = markdown.matchAll(/^```.+\n(?:\/\/|#) (\S+)\n((?:.*\n)*?)```$/gm);
  return Object.fromEntries(Array.from(blocks, ([, name = "", code = ""]) => [name, code]));
}

/** What can be run in one Markdown page. */
export function examplesOf(markdown: string): { programs: Program[]; commands: Command[] } {
  const programs: Program[] = [];
  const commands: Command[] = [];
  const fences = /^( *)```([\w []*\]?)\n(.*?)^\1```$(?:\s*^ *```text\n(.*?)^ *```$)?/gms;
  for (const {
    1: indent = "",
    2: language,
    3: body = "",
    4: shown = "",
    index,
  } of markdown.matchAll(fences)) {
    const line = markdown.slice(0, index).split("\n").length;
    const unindent = (text: string): string => text.replace(new RegExp(`^${indent}`, "gm"), "");
    const code = unindent(body);
    if (language === "ts" || language === "typescript") {
      const file = /^\/\/ ([\w./-]+\.[cm]?ts)\n/.exec(code)?.[1] ?? `line-${line}.ts`;
      programs.push({ line, file, code, output: unindent(shown) });
    }
    if (language !== "console") continue;
    for (const [, command = "", output = ""] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      commands.push({ line, command, output });
    }
  }
  return { programs, commands };
}
