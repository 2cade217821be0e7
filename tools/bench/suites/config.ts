import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineHost, envLayer } from "@muster/registry";
import { yamlLayer } from "@muster/registry/yaml";
import { orThrow } from "@muster/result";
import { z } from "zod";
import { growth } from "../measure.js";
import { report, round } from "../report.js";

/** Every variable could be text or JSON, and each union wants one of each. Timed cold, as at a start. */
async function benchVariables(): Promise<void> {
  const server = z.strictObject({ port: z.number(), password: z.string() });
  const host = defineHost("bench");
  host.register("db", { options: z.record(z.string(), server.or(z.string())), start() {} });
  const env: Record<string, string> = {};
  for (let n = 0; n < 500; n++) {
    env[`BENCH__DB__SERVER${n}__PORT`] = "5432";
    env[`BENCH__DB__SERVER${n}__PASSWORD`] = "1234";
  }
  const before = process.cpuUsage();
  orThrow(await host.check({ config: envLayer("BENCH", env), strict: true }));
  const { user, system } = process.cpuUsage(before);
  const seconds = (user + system) / 1e6;
  report({
    work: "checking 1,000 variables under unions, in CPU time",
    figure: `${round(seconds)} s`,
    value: seconds,
    atMost: 2,
  });
}

/** A kilobyte of routes, in which one port is no number. */
function kilobyteOfYaml(block: number): string {
  const routes = Array.from({ length: 10 }, (_, n) => {
    const port = n === 0 ? "many" : "8080";
    return `  route-${block}-${n}:\n    port: ${port}\n    path: /`.padEnd(99, "a");
  });
  return `${routes.join("\n")}\n`;
}

async function benchYaml(folder: string): Promise<void> {
  const route = z.object({ port: z.number(), path: z.string() });
  const host = defineHost("bench");
  host.register("routes", { options: z.record(z.string(), route), start() {} });
  await growth({
    work: "placing one mistake in each kB of YAML, by kB",
    size: 100,
    slow: true,
    prepare(size) {
      const file = join(folder, `${size}.yaml`);
      const blocks = Array.from({ length: size }, (_, block) => kilobyteOfYaml(block));
      writeFileSync(file, `routes:\n${blocks.join("")}`);
      return async () => {
        const checked = await host.check({ config: yamlLayer(file), strict: true });
        const placed = checked.isErr() ? checked.error.failures.filter(({ at }) => at).length : 0;
        if (placed !== size)
          throw new Error(`Expected ${size} mistakes with a line, got ${placed}`);
      };
    },
  });
}

await benchVariables();
const folder = mkdtempSync(join(tmpdir(), "muster-bench-"));
try {
  await benchYaml(folder);
} finally {
  rmSync(folder, { recursive: true });
}
