import { runCommand } from "./command/run-command.js";

const { code, text } = runCommand(process.argv.slice(2));
(code === 0 ? process.stdout : process.stderr).write(`${text}\n`);
process.exitCode = code;
