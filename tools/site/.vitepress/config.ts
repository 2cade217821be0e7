import { readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig, type DefaultTheme } from "vitepress";
import { anchorOf } from "../../docs/anchor.js";

const sidebar = readFileSync(join(import.meta.dirname, "../dist/sidebar.json"), "utf8");

export default defineConfig({
  title: "Muster",
  description: "Every failure is reported, once, typed, with the place where it happened",
  srcDir: "dist/pages",
  outDir: "dist/site",
  cacheDir: "dist/cache",
  // The guides show addresses of servers that the reader starts.
  ignoreDeadLinks: "localhostLinks",
  markdown: { anchor: { slugify: anchorOf } },
  head: [["link", { rel: "icon", href: "data:," }]],
  themeConfig: {
    nav: [
      { text: "Which piece?", link: "/docs/choosing" },
      { text: "Reference", link: "/reference/" },
    ],
    sidebar: JSON.parse(sidebar) as DefaultTheme.SidebarItem[],
    // The examples are 100 columns wide, and need its room.
    aside: false,
    search: { provider: "local" },
  },
});
