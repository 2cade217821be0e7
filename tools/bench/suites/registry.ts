import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineRegistry, type Registry } from "@muster/registry";
import { asFunction, createContainer } from "awilix";
import { Container } from "inversify";
import { compare, growth, time, type Work } from "../measure.js";
import { duration, report, round } from "../report.js";

interface Card {
  readonly id: number;
}

const numbered = (count: number, name: (digits: string) => string): string[] =>
  Array.from({ length: count }, (_, id) => name(String(id).padStart(4, "0")));
const cardKeys = (count: number): string[] => numbered(count, (digits) => `card-${digits}`);

function fill(keys: string[]): Registry<Card> {
  const cards = defineRegistry<Card>("cards");
  keys.forEach((key, id) => cards.register(key, () => ({ id })));
  return cards;
}

/** Each contender has a loop of its own: a shared one would keep all of them from being inlined. */
async function benchCreate(): Promise<void> {
  const keys = cardKeys(500);
  const cards = fill(keys);
  const inversify = new Container();
  const awilix = createContainer<Record<string, Card>>();
  const map = new Map<string, () => Card>();
  keys.forEach((key, id) => {
    const make = (): Card => ({ id });
    inversify.bind<Card>(key).toDynamicValue(make);
    awilix.register(key, asFunction(make));
    map.set(key, make);
  });
  await compare({
    work: "`create` of each of 500 keys",
    ours: () => keys.map((key) => cards.create(key).unwrapOr(undefined)),
    peers: [
      { name: "inversify `get`", run: () => keys.map((key) => inversify.get(key)), atMost: 1 },
      { name: "awilix `resolve`", run: () => keys.map((key) => awilix.resolve(key)) },
    ],
    floor: () => keys.map((key) => map.get(key)?.()),
  });

  const defined = defineRegistry<Card>("cards");
  keys.forEach((key, id) => defined.register(key, { create: () => ({ id }) }));
  await compare({
    work: "the same, registered as `{ create }`",
    ours: () => keys.map((key) => defined.create(key).unwrapOr(undefined)),
    peers: [
      { name: "inversify `get`", run: () => keys.map((key) => inversify.get(key)), atMost: 1 },
    ],
    floor: () => keys.map((key) => map.get(key)?.()),
  });
}

/** The slowest of several misses, from a near one to a megabyte, among short keys and long ones. */
async function benchMiss(): Promise<void> {
  const padding = "x".repeat(100);
  const shapes = [
    (digits: string) => `card-${digits}`,
    (digits: string) => `${padding}-${digits}`,
    (digits: string) => `${digits}-${padding}`,
  ];
  const misses = shapes.flatMap((shape): Work[] => {
    const cards = fill(numbered(5000, shape));
    const near = [shape("12x4"), shape("x2y4"), `${shape("1234").slice(0, -3)}zzz`];
    return [...near, "nothing", "card-".repeat(200_000)].map((key) => () => cards.create(key));
  });
  const times = (await time(misses, { rounds: 1 })).sort((a, b) => a - b);
  const slowest = times.at(-1) ?? NaN;
  report({
    work: "a miss among 5,000 similar keys, in ms",
    figure: round(slowest / 1e6),
    value: slowest / 1e6,
    atMost: 0.5,
    detail: `the slowest of ${times.length} kinds; the median is ${duration(times[times.length >> 1] ?? NaN)}`,
  });
}

/** Programs that time themselves in a fresh process, from their first import to one product. */
const START_UPS = {
  lazy: `
    const { cards } = await import("./cards.js");
    const { findModules } = await import("@muster/registry/node");
    cards.lazy(findModules({ paths: ["./plugins"], from: import.meta.url })._unsafeUnwrap());
    (await cards.createAsync("card-0007"))._unsafeUnwrap();`,
  eager: `
    const { cards } = await import("./cards.js");
    const { readdirSync } = await import("node:fs");
    const files = readdirSync(new URL("./plugins", import.meta.url));
    await Promise.all(files.map((file) => import("./plugins/" + file)));
    cards.create("card-0007")._unsafeUnwrap();`,
  one: `
    const { cards } = await import("./cards.js");
    await import("./plugins/card-0007.js");
    cards.create("card-0007")._unsafeUnwrap();`,
};

function benchStartUp(): void {
  // Beside the compiled suite, where the plugins can resolve the workspace's packages.
  const folder = mkdtempSync(join(import.meta.dirname, "plugins-"));
  try {
    mkdirSync(join(folder, "plugins"));
    writeFileSync(
      join(folder, "cards.js"),
      `import { defineRegistry } from "@muster/registry";\nexport const cards = defineRegistry("cards");`,
    );
    cardKeys(1000).forEach((key, id) => {
      const text = `import { cards } from "../cards.js";\ncards.register("${key}", () => ({ id: ${id} }));`;
      writeFileSync(join(folder, "plugins", `${key}.js`), text);
    });
    const programs = Object.entries(START_UPS).map(([name, body]) => {
      const file = join(folder, `${name}.js`);
      writeFileSync(
        file,
        `const t = performance.now();${body}\nconsole.log(performance.now() - t);`,
      );
      return { file, times: [] as number[] };
    });
    for (let turn = 0; turn < 9; turn++) {
      for (const { file, times } of programs) {
        times.push(Number(execFileSync(process.execPath, [file], { encoding: "utf8" })) * 1e6);
      }
    }
    const [lazy = NaN, eager = NaN, one = NaN] = programs.map(
      ({ times }) => times.sort((a, b) => a - b)[times.length >> 1],
    );
    report({
      work: "start-up with 1,000 plugin files, one used, lazy, over importing them all",
      figure: round(lazy / eager),
      value: lazy / eager,
      atMost: 0.1,
      detail: `${duration(lazy)} against ${duration(eager)}; importing that one by hand ${duration(one)}`,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await benchCreate();
await benchMiss();
benchStartUp();
await growth({
  work: "registering keys and creating each once",
  size: 500,
  prepare: (size) => {
    const keys = cardKeys(size);
    return () => {
      const cards = fill(keys);
      return keys.map((key) => cards.create(key));
    };
  },
});
