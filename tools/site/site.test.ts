// Reads the built site in Chromium. Screenshots are left in tools/site/dist/screenshots.
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import express from "express";
import { chromium, type Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../workspace/chromium.js";
import { run, tool, writeFiles } from "../workspace/commands.js";
import { CONTENTS } from "./contents.js";
import { sitePath } from "./copy-pages.js";

const dist = join(import.meta.dirname, "dist");
const site = join(dist, "site");
const server = express().use(express.static(site)).listen(0, "127.0.0.1");
let browser: Browser;

beforeAll(async () => {
  if (!server.listening) await once(server, "listening");
  browser = await chromium.launch({ executablePath: findChromium() });
});

afterAll(async () => {
  await browser.close();
  server.close();
});

describe.each([
  { screen: "desktop", width: 1280, height: 900 },
  { screen: "phone", width: 375, height: 740 },
])("on a $screen", ({ screen, ...viewport }) => {
  async function open() {
    const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const page = await browser.newPage({ viewport, baseURL });
    const errors: unknown[] = [];
    page.on("pageerror", (error) => errors.push(error));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    const shoot = (name: string) =>
      page.screenshot({
        path: join(dist, "screenshots", `${screen}-${name}.png`),
        animations: "disabled",
      });
    return { page, shoot };
  }

  test("no page is wider than the screen", async () => {
    const { page } = await open();
    const pages = Object.values(CONTENTS).flatMap((group) =>
      group.map(({ file }) => sitePath(file)),
    );
    for (const path of [...pages, "reference/@muster/strategy/functions/protect.md"]) {
      await page.goto(path.replace(/md$/, "html"));
      const width = await page.evaluate("document.documentElement.scrollWidth");
      expect(width, path).toBeLessThanOrEqual(viewport.width);
    }
  });

  test("the sidebar leads to the page on choosing", async () => {
    const { page, shoot } = await open();
    await page.goto("/", { waitUntil: "networkidle" });
    await shoot("home");
    if (screen === "phone") await page.getByRole("button", { name: "Menu" }).click();
    await page.locator(".VPSidebar").getByText("Which piece do I need?").click();
    await page.getByRole("heading", { name: "Pairs that confuse" }).waitFor();
    expect(page.url()).toMatch(/docs\/choosing\.html$/);
    await shoot("choosing");
  });

  test("a search for a function finds its reference, with an example", async () => {
    const { page, shoot } = await open();
    await page.goto("/", { waitUntil: "networkidle" });
    await page.getByRole("button", { name: "Search" }).click();
    await page.locator("#localsearch-input").fill("throwOnErr");
    const hit = page.locator('#localsearch-list a[href*="functions/throwOnErr"]').first();
    await hit.waitFor();
    await shoot("search");
    await hit.click();
    await page.getByRole("main").getByRole("heading", { name: "Example" }).waitFor();
    expect(await page.title()).toContain("throwOnErr");
    await shoot("reference");
  });
});

test("each link of llms.txt leads to Markdown on the site", () => {
  const text = readFileSync(join(site, "llms.txt"), "utf8");
  const links = Array.from(text.matchAll(/\]\((.*?\.md)\)/g), ([, link = ""]) => link);
  expect(links).toContain("docs/choosing.md");
  expect(links.filter((link) => !existsSync(join(site, link)))).toEqual([]);
});

test("a dead link fails the build", () => {
  const folder = mkdtempSync(join(dist, "dead-link-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, {
    ".vitepress/config.ts": 'export { default } from "../../../.vitepress/config.js";',
    "dist/pages/index.md": "[gone](gone.md)",
  });
  const { status, output } = run(folder, tool("vitepress", "tools/site"), "build");
  expect(output).toContain("dead link");
  expect(status).not.toBe(0);
});
