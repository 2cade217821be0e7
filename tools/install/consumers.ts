/** A small program that uses one library, as TypeScript, and what it prints. */
export interface Consumer {
  library: string;
  code: string;
  output: string;
}

// They export what they make, so that the compiler must be able to name each inferred type.
export const CONSUMERS: Consumer[] = [
  {
    library: "result",
    code: `
      import { attempt, collect, collectAsync, defineError, formatError } from "@muster/result";
      import { err, ok } from "neverthrow";
      export class Odd extends defineError("Odd", { message: (n: number) => n + " is odd" }) {}
      export const checked = collect([2, 3], (n) => (n % 2 ? err(new Odd(n)) : ok(n)));
      export const again = { collect, defineError, guarded: <T,>(fn: () => T) => attempt(fn) };
      export const later = collectAsync({ checked });
      // @ts-expect-error
      export const wrong: string = checked.unwrapOr(0);
      console.log(checked.match(String, (error) => formatError(error)));`,
    output: "1 error\n└─ [1]: 3 is odd\n",
  },
  {
    library: "registry",
    code: `
      import { defineHost, defineRegistry, LoadError } from "@muster/registry";
      import { findModules } from "@muster/registry/node";
      export const shapes = defineRegistry<{ sides: number }>("shapes");
      export const square = shapes.register("square", () => ({ sides: 4 }));
      export const host = defineHost("shop");
      export const db = host.register("db", { start: () => "pool" });
      export const constant = <T,>(value: T) => host.register("constant", { start: () => value });
      export const { provide, register } = shapes;
      export const missing = findModules({ paths: ["missing"] });
      // @ts-expect-error
      export const wrong: string = square.create().unwrapOr(0);
      console.log(missing.isErr() && missing.error.errors[0] instanceof LoadError);
      void host.start().then((app) => console.log(app.andThen((it) => it.get(db)).unwrapOr("")));`,
    output: "true\npool\n",
  },
  {
    library: "strategy",
    code: `
      import { asyncStrategy, fallback, retry, strategy, timeout } from "@muster/strategy";
      import { err, ok } from "neverthrow";
      export const down = asyncStrategy("down", async (_: number) => err("down" as const));
      export const double = strategy("double", (n: number) => ok(n * 2));
      export const price = fallback([retry(timeout(down, 1000), { delayMs: 0 }), double]);
      export const priced = price.run(21);
      // @ts-expect-error
      export const wrong: string = double.run(1).unwrapOr(0);
      void priced.then((result) => console.log(result.unwrapOr(0)));`,
    output: "42\n",
  },
];
