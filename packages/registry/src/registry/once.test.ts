import { EventEmitter } from "node:events";
import { expect, test } from "vitest";
import { errorOf } from "../../test/results.js";
import { defineRegistry } from "../index.js";

test("a second copy of a definition is ignored, until the first is removed", () => {
  const formats = defineRegistry<string>("formats");
  const [first] = ["first", "second"].map((made) =>
    formats.register("html", { once: true, aliases: ["web"], create: () => made }),
  );
  expect(["html", "web"].map((key) => formats.create(key)._unsafeUnwrap())).toEqual([
    "first",
    "first",
  ]);
  expect(formats.list()).toMatchObject([{ key: "html", aliases: ["web"] }]);
  expect(formats.check().isOk()).toBe(true);
  first?.remove();
  expect(formats.create("html")._unsafeUnwrap()).toBe("second");
});

test.each([true, false])("it still clashes with an entry that lacks it (first: %s)", (once) => {
  const formats = defineRegistry<string>("formats");
  formats.register("html", { once, create: () => "a" });
  formats.register("html", { once: !once, create: () => "b" });
  expect(errorOf(formats.create("html")).name).toBe("DuplicateKeyError");
});

test("the method once of a definition that is an EventEmitter is not this option", () => {
  class Html extends EventEmitter {
    create = (): string => "html";
  }
  const formats = defineRegistry<string>("formats");
  formats.register("html", new Html());
  formats.register("html", new Html());
  expect(errorOf(formats.create("html")).name).toBe("DuplicateKeyError");
});

test("copies of an override replace copies of the entry", () => {
  const formats = defineRegistry<string>("formats");
  for (const override of [false, true, false, true]) {
    formats.register("html", { once: true, override, create: () => `override: ${override}` });
  }
  expect(formats.create("html")._unsafeUnwrap()).toBe("override: true");
});

test("a lazy key can be reserved by two copies", async () => {
  const formats = defineRegistry<string>("formats");
  const load = async (): Promise<unknown> => formats.register("pdf", () => "pdf");
  formats.lazy("pdf", load, { once: true });
  formats.lazy({ "./pdf.js": load }, { once: true });
  expect((await formats.createAsync("pdf"))._unsafeUnwrap()).toBe("pdf");
});

test("the help of a clash names it only if the registry was defined twice", () => {
  const name = "formats of two copies";
  const formats = defineRegistry<string>(name, { global: true });
  formats.register("html", () => "a");
  formats.register("html", () => "b");
  expect(errorOf(formats.create("html"))).toHaveProperty(
    "help",
    expect.not.stringContaining("once"),
  );
  defineRegistry(name, { global: true });
  expect(errorOf(formats.create("html"))).toHaveProperty(
    "help",
    expect.stringContaining("`once: true`"),
  );
});
