import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface, type Interface } from "node:readline";
import { time } from "../measure.js";
import { report, round } from "../report.js";
import { sendAll, type Fate } from "../soak/clients.js";
import { startProvider, type Mood, type Provider } from "../soak/providers.js";

const MESSAGES = 20_000;
const TIMEOUT_MS = 1000;
const LIMITS = { primary: 30, backup: 20 };
// This file runs from `tools/bench/dist`.
const root = join(import.meta.dirname, "../../..");

interface Service {
  child: ChildProcess;
  url: string;
  /** The lines of its output after the first. */
  lines: Interface;
}

interface LogLine {
  request?: string;
  /** From the probe: the id of the request's message. */
  carries?: number;
  msg?: string;
}

async function launch(file: string, args: string[], env = {}, execArgv: string[] = []) {
  const child = fork(join(root, file), args, {
    env,
    execArgv,
    stdio: ["ignore", "pipe", 2, "ipc"],
  });
  if (!child.stdout) throw new Error("No output");
  const lines = createInterface(child.stdout);
  const [first] = (await Promise.race([once(lines, "line"), once(lines, "close")])) as [string?];
  if (first === undefined) throw new Error(`${file} ended before it listened`);
  return { child, url: (JSON.parse(first) as { url: string }).url, lines };
}

function launchCourier(primary: Provider, backup: Provider, execArgv?: string[]): Promise<Service> {
  const guarded = (use: keyof typeof LIMITS): object => ({
    use,
    timeout: TIMEOUT_MS,
    limit: { concurrency: LIMITS[use] },
    circuitBreaker: { failures: 5, resetMs: 200 },
  });
  const delivery = {
    providers: {
      primary: { type: "webhook", url: primary.url },
      backup: { type: "webhook", url: backup.url },
    },
    channels: { chat: { fallback: [guarded("primary"), guarded("backup")] } },
  };
  const env = { COURIER__HTTP__PORT: "0", COURIER__DELIVERY: JSON.stringify(delivery) };
  return launch("apps/courier/bin/courier.js", [], env, execArgv);
}

/** Well for a quarter of the run, then failing, then hanging, and well again from half way. */
function illness(id: number): Mood {
  const part = id / MESSAGES;
  return part < 0.25 || part >= 0.5 ? "well" : part < 0.45 ? "fails" : "hangs";
}

/** Counts the lines that report each message as failed, by its id. -1 is for an unknown request. */
function countLoggedFailures(lines: Interface): Map<number, number> {
  const ids = new Map<string | undefined, number>();
  const counts = new Map<number, number>();
  lines.on("line", (line) => {
    const { request, carries, msg } = JSON.parse(line) as LogLine;
    if (carries !== undefined) ids.set(request, carries);
    if (msg !== "Messages failed") return;
    const id = ids.get(request) ?? -1;
    counts.set(id, (counts.get(id) ?? 0) + 1);
  });
  return counts;
}

async function soak(): Promise<void> {
  const [primary, backup] = [await startProvider(illness), await startProvider(() => "well")];
  const probe = ["--expose-gc", "--import", join(root, "tools/bench/soak/probe.js")];
  const { child, url, lines } = await launchCourier(primary, backup, probe);
  const loggedFailures = countLoggedFailures(lines);
  const samples: { heap: number; peaks: Record<string, number> }[] = [];
  child.on("message", (sample: (typeof samples)[number]) => samples.push(sample));
  const closed = once(child, "close");
  const fates = await sendAll(url, MESSAGES, (id) => {
    if (id === MESSAGES * 0.2 || id === MESSAGES - 1000) child.send("sample");
    if (id === MESSAGES - 100) child.kill("SIGTERM");
  });
  await closed;
  for (const provider of [primary, backup]) provider.close();

  const count = (fate: Fate): number => fates.filter((each) => each === fate).length;
  const wrong = fates.filter((fate, id) => {
    const deliveries = Number(primary.taken.has(id)) + Number(backup.taken.has(id));
    const wasTried = primary.received.has(id) || backup.received.has(id);
    return (
      deliveries !== Number(fate === "sent") ||
      (loggedFailures.get(id) ?? 0) !== Number(fate === "failed") ||
      (fate === "refused" && wasTried)
    );
  }).length;
  const unaccounted = wrong + (loggedFailures.get(-1) ?? 0);
  const recovered = [...primary.taken].filter((id) => id >= MESSAGES / 2).length;
  report({
    work: "Soak: messages whose answer, delivery and log line disagree",
    figure: String(unaccounted),
    value: child.exitCode === 0 ? unaccounted : NaN,
    atMost: 0,
    detail:
      `${count("sent")} sent (${recovered} by the primary once recovered), ${count("failed")} ` +
      `reported as failed, ${count("refused")} refused; exit code ${String(child.exitCode)}`,
  });

  const [early, late] = samples;
  if (!early || !late) throw new Error("The probe did not answer");
  for (const [name, { url }] of Object.entries({ primary, backup })) {
    const peak = late.peaks[url] ?? NaN;
    const work = `Soak: most calls to the ${name} at once`;
    report({
      work,
      figure: String(peak),
      value: peak,
      atMost: LIMITS[name as keyof typeof LIMITS],
    });
  }
  report({
    work: "Soak: live heap near the end, over that after 4,000 messages",
    figure: round(late.heap / early.heap),
    value: late.heap / early.heap,
    atMost: 1.1,
    detail: `${round(late.heap / 1e6)} MB against ${round(early.heap / 1e6)} MB`,
  });
}

async function throughput(
  when: string,
  moodAt: (id: number) => Mood,
  rounds: number,
): Promise<void> {
  const [primary, backup] = [await startProvider(moodAt), await startProvider(() => "well")];
  const services = [
    await launchCourier(primary, backup),
    await launch("tools/bench/soak/bare.js", [primary.url, backup.url, String(TIMEOUT_MS)]),
  ];
  const works = services.map(({ url }) => async () => {
    const sent = (await sendAll(url, MESSAGES)).filter((fate) => fate === "sent").length;
    if (sent !== MESSAGES * 0.99) throw new Error(`Not the same deliveries: ${sent} were sent`);
  });
  const [ours = NaN, bare = NaN] = await time(works, { slow: true, rounds }).finally(() => {
    for (const { child } of services) child.kill("SIGKILL");
    for (const provider of [primary, backup]) provider.close();
  });
  const rate = (ns: number): string => round(MESSAGES / (ns / 1e9));
  report({
    work: `Messages a second ${when}, over a bare Fastify route's`,
    figure: round(bare / ours),
    value: bare / ours,
    atLeast: 0.8,
    detail: `${rate(ours)} against ${rate(bare)}`,
  });
}

await soak();
await throughput("with healthy providers", () => "well", 3);
// The bare route has no breaker, so it waits out each hang: the row above is the harder test.
await throughput("through the soak's outage", illness, 1);
