// Whole runs, each in a process of its own, so that every contender pays for its start and its heap.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { compare, growth, time } from "../measure.js";
import { duration, report, round } from "../report.js";

const ROWS = 1_000_000;
const HEAP_MB = 96;

const app = dirname(createRequire(import.meta.url).resolve("@muster/intake/package.json"));
const folder = mkdtempSync(join(tmpdir(), "intake-bench-"));
const schemaFile = join(folder, "schema.json");

const CITIES = ["Lisbon", "São Paulo", '"Washington, D.C."', "Zürich", "Nairobi", "Osaka", "Lima"];
const STATES = ["open", "paid", "shipped"];
const schema = {
  fields: [
    { name: "id", type: "integer", constraints: { required: true } },
    { name: "city", type: "string", constraints: { maxLength: 40 } },
    { name: "placed", type: "date" },
    { name: "quantity", type: "integer", constraints: { minimum: 1, maximum: 99 } },
    { name: "price", type: "number" },
    { name: "status", type: "string", constraints: { enum: STATES } },
  ],
};

/** A spoiled file has two bad cells in each row: one of the wrong type, one out of range. */
function generate(rows: number, isSpoiled = false): string {
  const file = join(folder, `${isSpoiled ? "bad" : "good"}-${rows}.csv`);
  const days = Array.from({ length: 1461 }, (_, day) =>
    new Date(Date.UTC(2020, 0, day + 1)).toISOString().slice(0, 10),
  );
  const line = (id: number): unknown[] => [
    id,
    CITIES[id % CITIES.length],
    days[id % days.length],
    (id % 99) + (isSpoiled ? 100 : 1),
    isSpoiled ? `x${id}x${id}` : ((id % 99_991) / 100).toFixed(2),
    STATES[id % STATES.length],
  ];
  writeFileSync(file, `${schema.fields.map(({ name }) => name).join()}\n`);
  for (let start = 0; start < rows; start += 10_000) {
    const length = Math.min(10_000, rows - start);
    const lines = Array.from({ length }, (_, at) => `${line(start + at).join()}\n`);
    appendFileSync(file, lines.join(""));
  }
  return file;
}

/** Runs a module that prints a report like intake's, and refuses one with the wrong counts. */
function run(code: string, args: string[], expected: object, flags: string[] = []): string {
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [...flags, "--input-type=module", "--eval", code, ...args],
    { cwd: app, encoding: "utf8" },
  );
  const { rows, errorCount } = JSON.parse(stdout || "{}") as Record<string, unknown>;
  const got = JSON.stringify({ rows, errorCount });
  if (got !== JSON.stringify(expected)) throw new Error(`Wrong answer: ${got}\n${stderr}`);
  return stderr;
}

// After the check, the probe prints the most that the process held, in kB.
const INTAKE = `
  import { main } from "./dist/cli.js";
  await main(["node", "intake", "check", process.argv[1], "--schema", process.argv[2], "--json"]);
  console.error(process.resourceUsage().maxRSS);`;

const CSV_PARSE = `
  import { createReadStream } from "node:fs";
  import { parse } from "csv-parse";
  let rows = -1;
  createReadStream(process.argv[1]).pipe(parse())
    .on("data", () => rows++)
    .on("end", () => console.log(JSON.stringify({ rows, errorCount: 0 })));`;

const TABLESCHEMA = `
  import tableschema from "${import.meta.resolve("tableschema")}";
  const table = await tableschema.Table.load(process.argv[1], { schema: process.argv[2] });
  let rows = 0, errorCount = 0;
  (await table.iter({ stream: true, forceCast: true }))
    .on("data", (row) => { rows++; if (row instanceof Error) errorCount++; })
    .on("end", () => console.log(JSON.stringify({ rows, errorCount })));`;

// Knows this one file: its encoding, its line ends, its columns and where its quotes can be.
const BY_HAND = String.raw`
  import { createReadStream } from "node:fs";
  const ROW = /^\d+,(?:"[^"]{0,40}"|[^,]{0,40}),\d{4}-\d\d-\d\d,[1-9]\d?,\d+\.\d+,(?:open|paid|shipped)$/;
  let rows = -1, errorCount = -1, rest = "";
  for await (const piece of createReadStream(process.argv[1], "utf8")) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop();
    for (const line of lines) { rows++; if (!ROW.test(line)) errorCount++; }
  }
  console.log(JSON.stringify({ rows, errorCount }));`;

try {
  writeFileSync(schemaFile, JSON.stringify(schema));
  const files = new Map([1, ROWS / 10, ROWS].map((rows) => [rows, generate(rows)]));
  const checking = (code: string, rows: number) => () =>
    run(code, [files.get(rows) ?? "", schemaFile], { rows, errorCount: 0 });

  await compare({
    work: "check one row of CSV, the whole process",
    ours: checking(INTAKE, 1),
    peers: [{ name: "tableschema", run: checking(TABLESCHEMA, 1), atMost: 1 }],
    floor: checking(BY_HAND, 1),
    slow: true,
    rounds: 21,
  });
  await compare({
    work: "check a million rows of CSV",
    ours: checking(INTAKE, ROWS),
    peers: [
      { name: "csv-parse alone", run: checking(CSV_PARSE, ROWS), atMost: 1.5 },
      { name: "tableschema", run: checking(TABLESCHEMA, ROWS), atMost: 0.3 },
    ],
    floor: checking(BY_HAND, ROWS),
    slow: true,
    rounds: 3,
  });
  const plain = readFileSync(files.get(ROWS) ?? "", "utf8");
  const forms = {
    "a line break inside a cell": () => plain.replace("Lisbon", '"Lis\nbon"'),
    "every cell quoted": () => plain.replace(/"([^"]*)"|([^,\n]+)/g, '"$1$2"'),
    // Too long for intake's fast path, which has to take over again from csv-parse.
    "a first row of 200 kB": () => plain.replace("\n0,", `\n${" ".repeat(200_000)}0,`),
  };
  for (const [form, rewrite] of Object.entries(forms)) {
    const file = join(folder, "rewritten.csv");
    writeFileSync(file, rewrite());
    const [ours = NaN, theirs = NaN] = await time(
      [INTAKE, CSV_PARSE].map(
        (code) => () => run(code, [file, schemaFile], { rows: ROWS, errorCount: 0 }),
      ),
      { slow: true, rounds: 3 },
    );
    report({
      work: `the same with ${form}, over csv-parse alone`,
      figure: round(ours / theirs),
      value: ours / theirs,
      atMost: 1.5,
      detail: `${duration(ours)} against ${duration(theirs)}`,
    });
  }
  await growth({
    work: "check rows of CSV",
    size: ROWS / 10,
    prepare: (rows) => checking(INTAKE, rows),
    slow: true,
    rounds: 3,
  });

  const peakMb = (rows: number): number => {
    const expected = { rows, errorCount: 2 * rows };
    const flags = [`--max-old-space-size=${HEAP_MB}`];
    return Number(run(INTAKE, [generate(rows, true), schemaFile], expected, flags)) / 1024;
  };
  const [small, large] = [peakMb(ROWS / 10), peakMb(ROWS)];
  report({
    work: `count two million bad cells in a ${HEAP_MB} MB heap`,
    figure: "exact",
    value: large,
    detail: `${round(large)} MB resident at the peak, Node itself included`,
  });
  report({
    work: "peak memory, 1,000,000 bad rows over 100,000",
    figure: round(large / small),
    value: large / small,
    detail: `${round(large)} MB against ${round(small)} MB`,
  });
} finally {
  rmSync(folder, { recursive: true });
}
