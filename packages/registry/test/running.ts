import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import type { Exit } from "./project.js";

/** A child process that a test watches and signals. */
export class Running {
  readonly exit: Promise<Exit>;
  #stdout = "";
  #stderr = "";

  constructor(readonly child: ChildProcessWithoutNullStreams) {
    child.stdout.setEncoding("utf8").on("data", (text: string) => (this.#stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (this.#stderr += text));
    this.exit = once(child, "close").then(() => ({
      code: child.exitCode,
      stdout: this.#stdout,
      stderr: this.#stderr,
    }));
  }

  /** Waits until standard output has `text`, and gives all of it. */
  async printed(text: string): Promise<string> {
    while (!this.#stdout.includes(text)) {
      const ending = await Promise.race([once(this.child.stdout, "data"), this.exit]);
      if ("code" in ending)
        throw new Error(`It ended without "${text}": ${JSON.stringify(ending)}`);
    }
    return this.#stdout;
  }

  /** Sends the signal once `text` has been printed. */
  async signalAfter(text: string, signal: NodeJS.Signals = "SIGTERM"): Promise<this> {
    await this.printed(text);
    this.child.kill(signal);
    return this;
  }

  /** Sends the signal again and again, until the process has ended. */
  signalUntilExit(signal: NodeJS.Signals): Promise<Exit> {
    const timer = setInterval(() => this.child.kill(signal), 200);
    return this.exit.finally(() => clearInterval(timer));
  }
}
