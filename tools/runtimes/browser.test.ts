import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../install/project.js";
import { findChromium } from "../workspace/chromium.js";
import { EXPECTED, smokeProject } from "./smoke-project.js";

const scratch = scratchFolder();

test("Chromium, from a bundle", async () => {
  const project = smokeProject(scratch);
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
