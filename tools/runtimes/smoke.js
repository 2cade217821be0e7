// Uses all three libraries, and nothing that only one runtime has.
import { defineHost, defineRegistry } from "@muster/registry";
import * as result from "@muster/result";
import { asyncStrategy, fallback, retry, strategy, timeout } from "@muster/strategy";
import { err, ok } from "neverthrow";

class Odd extends result.defineError("Odd", {
  message: (n) => `${n} is odd`,
  status: 422,
  stack: false,
}) {}
const show = (outcome) =>
  console.log(outcome.match(JSON.stringify, (error) => result.formatError(error)));

const checked = await result.collectAsync(
  [1, 2, 3],
  async (n) => (n % 2 ? err(new Odd(n)) : ok(n)),
  { concurrency: 2 },
);
show(result.deserializeResult(JSON.parse(JSON.stringify(result.serializeResult(checked)))));
console.log(result.toProblem(checked.error).errors[1].pointer);
console.log(JSON.stringify(result.serializeError(new Odd(5))));

const shapes = defineRegistry("shapes");
shapes.register("square", () => ({ sides: 4 }));
show(shapes.create("square"));
show(shapes.create("sqare").mapErr((error) => error.data.suggestions.join()));
console.log(/smoke\.js:\d+$/.test(shapes.list()[0].source));

const host = defineHost("shop");
const db = host.register("db", { start: ({ onStop }) => onStop(() => console.log("db stopped")) });
host.register("http", { needs: { db }, start: () => err("port taken") });
show(
  (await host.start()).mapErr((error) =>
    error.errors.map(({ name, cause }) => `${name}: ${cause}`).join(),
  ),
);

const hangs = asyncStrategy("hangs", () => new Promise(() => undefined));
const flat = strategy("flat", () => ok(5));
const onEvent = (event) => event.type === "failure" && console.log(event.error.name);
show(
  await fallback([retry(timeout(hangs, 5), { attempts: 2, delayMs: 1 }), flat]).run(0, { onEvent }),
);
const controller = new AbortController();
const waiting = timeout(hangs, 60_000).run(0, { signal: controller.signal });
controller.abort();
show((await waiting).mapErr((error) => error.name));
console.log("done");
