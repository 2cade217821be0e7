import { orThrow } from "@muster/result";
import { expect, test } from "vitest";
import { defineHost, envLayer, extensionPoint, type Config } from "../../index.js";

const byName = extensionPoint<string>("steps");
const byConfig = extensionPoint<string>("steps", { sort: "config" });

async function listsUnder(config: Config): Promise<string[]> {
  const host = defineHost("site");
  for (const name of ["d", "c", "b", "a"]) {
    host.register(name, {
      extends: { byName },
      start({ extend }) {
        extend.byName(name);
        if (name === "a") extend.byName("A");
        if (name === "b") extend.byName("!", { order: 1 });
      },
    });
  }
  const reader = host.register("reader", {
    needs: { byConfig },
    start: ({ needs }) => needs.byConfig,
  });
  const app = orThrow(await host.start({ config }));
  expect(app.get(byConfig)).toEqual(app.get(reader));
  return [byConfig, byName].map((point) =>
    orThrow(app.get(point))
      .map(({ value }) => value)
      .join(""),
  );
}

test.each<[string, Config, string]>([
  ["the config's order", { d: true, b: true, a: true, c: true }, "dbaAc!"],
  ["unnamed plugins first", { b: true, a: true }, "cdbaA!"],
  ["the last layer that names one", [{ a: true, b: true }, { a: {} }], "cdbaA!"],
  ["no variable", [{ b: true, a: true }, envLayer("S", { S__B: "true", S__C: "true" })], "cdbaA!"],
])("sort: config follows %s, for the reader that holds that point", async (_, config, expected) => {
  expect(await listsUnder(config)).toEqual([expected, "aAbcd!"]);
});

test("extensionPoint refuses a wrong option, and ignores the index that map gives it", () => {
  expect(() => extensionPoint("a", { sort: "size" as never })).toThrow('"name" or "config"');
  expect(() => extensionPoint("a", { srot: "config" } as never)).toThrow('Did you mean "sort"?');
  expect(["a", "b"].map(extensionPoint)).toEqual([extensionPoint("a"), extensionPoint("b")]);
});
