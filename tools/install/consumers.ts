/** A small program that uses one library, as TypeScript, and what it prints. */
export interface Consumer {
  library: string;
  /** Our other packages that it depends on, and the outside ones that the program imports. */
  needs: string[];
  peers?: string[];
  code: string;
  output: string;
}

// They export what they make, so that the compiler must be able to name each inferred type.
export const CONSUMERS: Consumer[] = [
  {
    library: "result",
    needs: [],
    code: `
      import { attempt, collect, collectAsync, defineError, formatError } from "@muster/result";
      import { failuresOf, fromProblem, matchError, MultiError, TimeoutError } from "@muster/result";
      import { expressProblems, fastifyProblems, problemResponse, readProblem } from "@muster/result/http";
      import { err, ok } from "neverthrow";
      export class Odd extends defineError("Odd", { message: (n: number) => n + " is odd" }) {}
      export const checked = collect([2, 3], (n) => (n % 2 ? err(new Odd(n)) : ok(n)));
      export const again = { collect, defineError, guarded: <T,>(fn: () => T) => attempt(fn) };
      export const later = collectAsync({ checked });
      // @ts-expect-error
      export const wrong: string = checked.unwrapOr(0);
      // @ts-expect-error
      export const partial = (error: Odd | TimeoutError) => matchError(error, { Odd: () => 1 });
      export const handlers = [fastifyProblems(), expressProblems({ onError: failuresOf })];
      export const revived = fromProblem({}, [Odd]);
      console.log(checked.match(String, (error) => formatError(error)));
      void readProblem(problemResponse("down")).then((error) => console.log(error instanceof MultiError));`,
    output: "1 error\n└─ [1]: 3 is odd\ntrue\n",
  },
  {
    library: "registry",
    needs: ["result"],
    code: `
      import { defineHost, defineRegistry, LoadError } from "@muster/registry";
      import { definePlugin, envLayer, extensionPoint, standIn, type PluginDefinition } from "@muster/registry";
      import { fileLayer, findModules, runHost } from "@muster/registry/node";
      import { yamlLayer } from "@muster/registry/yaml";
      export const shapes = defineRegistry<{ sides: number }>("shapes");
      export const square = shapes.register("square", () => ({ sides: 4 }));
      export const host = defineHost("shop");
      export const db = host.register("db", { start: () => "pool" });
      export const constant = <T,>(value: T) => host.register("constant", { start: () => value });
      export const routes = extensionPoint<string>("routes");
      export const orders = definePlugin({
        needs: { db },
        extends: { routes },
        prepare: () => 7,
        start({ needs, extend, prepared }) {
          extend.routes(needs.db);
          // @ts-expect-error
          if (!prepared) extend.routes(prepared);
          return prepared.toFixed();
        },
      });
      export const layers = [fileLayer("absent.json", { optional: true }), yamlLayer("absent.yaml", { optional: true }), envLayer("SHOP", {})];
      export const main = () => runHost(host, { config: layers, replace: [standIn(db, "fake")] });
      // @ts-expect-error
      export const unfit = () => standIn(db, 7);
      export const wrap = <R,>(name: string, it: PluginDefinition<R>) => host.register(name, it);
      export const { provide, register } = shapes;
      export const copy = { ...shapes };
      export const missing = findModules({ paths: ["missing"] });
      // @ts-expect-error
      export const wrong: string = square.create().unwrapOr(0);
      console.log(missing.isErr() && missing.error.errors[0] instanceof LoadError);
      void host.start().then((app) => console.log(app.andThen((it) => it.get(db)).unwrapOr("")));`,
    output: "true\npool\n",
  },
  {
    library: "strategy",
    needs: ["result"],
    code: `
      import { asyncStrategy, fallback, retry, strategy, timeout } from "@muster/strategy";
      import { balance, compose, limit, perKey, protect, share } from "@muster/strategy";
      import { err, ok } from "neverthrow";
      export const down = asyncStrategy("down", async (_: number) => err("down" as const));
      export const double = strategy("double", (n: number) => ok(n * 2));
      export const price = fallback([retry(timeout(down, 1000), { delayMs: 0 }), double]);
      export const guarded = protect(down, { timeout: 50, circuitBreaker: {}, retry: { attempts: 2 } });
      export const composed = compose({ fallback: ["down", "double"] }, { down, double });
      export const split = balance([share(down, String), double], { weights: [3, 1] });
      export const tenants = perKey((n: number) => String(n), () => limit(down, { concurrency: 1 }));
      // @ts-expect-error
      export const misspelt = () => protect(down, { timeout: 50, retyr: {} });
      // @ts-expect-error
      export const misspeltAlone = () => protect(down, { timeuot: 50 });
      export const priced = price.run(21);
      // @ts-expect-error
      export const wrong: string = double.run(1).unwrapOr(0);
      void priced.then((result) => console.log(result.unwrapOr(0)));`,
    output: "42\n",
  },
  {
    library: "telemetry",
    needs: ["result", "strategy"],
    peers: ["@opentelemetry/api"],
    code: `
      import { strategy } from "@muster/strategy";
      import { recordError, traced, traceStartup } from "@muster/telemetry/opentelemetry";
      import { sentryIntegration } from "@muster/telemetry/sentry";
      import { ok } from "neverthrow";
      export const double = traced(strategy("double", (n: number) => ok(n * 2)));
      export const others = { recordError, onEvent: traceStartup(), sentry: sentryIntegration() };
      // @ts-expect-error
      export const wrong: string = double.run(1).unwrapOr(0);
      console.log(double.run(21).unwrapOr(0), others.sentry.name);`,
    output: "42 Muster\n",
  },
];
