import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { once } from "node:events";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { createProject, pack, scratchFolder } from "../install/project.js";
import { mustRun } from "../workspace/commands.js";

const EXPECTED = `2 errors
├─ [0]: 1 is odd
└─ [2]: 3 is odd
#/2
{"format":1,"name":"Odd","message":"5 is odd","kind":":Odd","data":5}
{"sides":4}
square
true
db stopped
StartError: port taken
TimeoutError
TimeoutError
5
AbortError
done
`;

const scratch = scratchFolder();
const project = join(scratch, "project");

beforeAll(() => {
  const tarballs = ["result", "registry", "strategy"].map(pack(scratch));
  createProject(project, [...tarballs, "node20@npm:node@20", "node@latest", "bun", "deno"]);
  copyFileSync(new URL("smoke.js", import.meta.url), join(project, "smoke.js"));
}, 900_000);

test.each([
  ["Node 20", "node20/bin/node", []],
  ["the newest Node", "node/bin/node", []],
  ["Bun", ".bin/bun", []],
  ["Deno", ".bin/deno", ["run", "--no-remote"]],
])("%s", (_name, bin, args) => {
  const command = join(project, "node_modules", bin);
  console.log(mustRun(project, command, "--version").split("\n")[0]);
  expect(mustRun(project, command, ...args, "smoke.js")).toBe(EXPECTED);
});

test("Chromium, from a bundle", async () => {
  const outfile = join(project, "out", "smoke.js");
  buildSync({
    entryPoints: [join(project, "smoke.js")],
    outfile,
    bundle: true,
    minify: true,
    format: "esm",
  });
  const server = createServer((request, response) => {
    const isScript = request.url === "/smoke.js";
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(
      isScript ? readFileSync(outfile) : '<script type="module" src="/smoke.js"></script>',
    );
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");

  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());
  console.log(browser.version());
  const page = await browser.newPage();
  let output = "";
  const ended = new Promise((resolve, reject) => {
    page.on("pageerror", reject).on("console", (message) => {
      output += `${message.text()}\n`;
      if (message.text() === "done") resolve(output);
    });
  });
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  expect(await ended).toBe(EXPECTED);
});

function findChromium() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("No Chromium on PATH. Install it, or set CHROMIUM to its path.");
  return found;
}
