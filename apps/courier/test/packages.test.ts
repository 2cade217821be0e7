import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { APP, serve, start } from "./courier.js";

const COURIER = pathToFileURL(`${APP}/dist/index.js`).href;

/** The files of a project that has installed these packages, each with this code. */
function installed(packages: Record<string, string>, range = "*"): Record<string, string> {
  const names = Object.keys(packages);
  const files: Record<string, string> = {
    "package.json": JSON.stringify({
      dependencies: Object.fromEntries(names.map((name) => [name, "*"])),
    }),
  };
  for (const [name, code] of Object.entries(packages)) {
    const peerDependencies = { "@muster/courier": range };
    const manifest = { name, version: "1.2.3", type: "module", main: "index.js", peerDependencies };
    files[`node_modules/${name}/package.json`] = JSON.stringify(manifest);
    files[`node_modules/${name}/index.js`] = `import * as courier from "${COURIER}";\n${code}`;
  }
  return files;
}

const PACKAGES = {
  "courier-plugin-pager": `
    const send = () => ({ isOk: () => true, isErr: () => false, value: undefined });
    export default { entries: [courier.providers.defineEntry("pager", () => ({ send }))] };`,
  "@acme/courier-plugin-about": `export default {
    extends: { routes: courier.routes },
    start: ({ extend }) => extend.routes({ method: "GET", url: "/about", handler: () => "acme" }),
  };`,
  "courier-plugin-broken": `throw new Error("It was imported");`,
};
const files = installed(PACKAGES);
const delivery = { providers: { desk: { type: "pager" } }, channels: { email: "desk" } };

test("packages that the config names add a provider and a route, and no other is imported", async () => {
  const courier = await serve({ files, config: { pager: true, "@acme/about": true, delivery } });
  expect((await courier.send({})).status).toBe(200);
  expect(await (await fetch(`${courier.url}/about`)).text()).toBe("acme");
});

test("a provider whose package the config does not name gets help", async () => {
  const { code, stderr } = await start({ files, config: { delivery } }).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/desk\.type: [^]*help: .*"pager"/)]);
});

test("a package for another version of courier is refused", async () => {
  const setup = { files: installed(PACKAGES, "^99"), config: { pager: true, delivery } };
  const { code, stderr } = await start(setup).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^1 error\n.*@muster\/courier \^99/)]);
});

test("a broken package.json in the folder is only a warning", async () => {
  const { code, stderr } = await start({ files: { "package.json": "{" }, args: ["--check"] }).ended;
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^Warning\n[^]*package\.json/)]);
});

test("`plugins` lists what is installed and what is on, and imports only the latter", async () => {
  const { code, stdout } = await start({ files, config: { pager: true }, args: ["plugins"] }).ended;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^pager: on \(courier-plugin-pager 1\.2\.3\)/m);
  expect(stdout).toMatch(/^broken: off \(courier-plugin-broken 1\.2\.3\)/m);
  expect(stdout).toMatch(/^send: on +POST \/send$/m);
});

test("`schema` accepts the example and a package's provider, and refuses misspellings", async () => {
  const { stdout } = await start({ files, args: ["schema"] }).ended;
  const accepts = new Ajv({ strict: false, logger: false }).compile(JSON.parse(stdout) as object);
  const example = readFileSync(`${APP}/examples/courier.yaml`, "utf8");
  expect([accepts(parse(example)), accepts({ pager: null, delivery })]).toEqual([true, true]);
  for (const word of ["webhook", "attempts", "port", "from", "http"]) {
    const misspelt = example.replace(new RegExp(`\\b${word}\\b`), `${word}x`);
    expect(accepts(parse(misspelt)), word).toBe(false);
  }
});
