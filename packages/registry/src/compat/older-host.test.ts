import { expect, test, vi } from "vitest";
import { defineHost, extensionPoint, pluginRef, standIn } from "../index.js";
import { sharedGlobally } from "../keys/global.js";
import { captureSource, describeSource } from "../keys/source.js";

test("a global host from an older copy refuses only and replace, and otherwise works on", () => {
  const call = vi.fn(() => "answer");
  const older = sharedGlobally("hosts", "older", () => ({
    name: "older",
    start: call,
    check: call,
  }));
  const host = defineHost("older", { global: true, reload: true });
  expect(host).toBe(older);
  const db = pluginRef("db");
  for (const method of [host.start, host.check]) {
    expect(() => method({ only: [db] })).toThrow(/"older" was made by an older copy/);
    expect(() => method({ replace: [standIn(db, 1)] })).toThrow(TypeError);
  }
  expect(call).not.toHaveBeenCalled();
  expect(host.start({ timeoutMs: 5 })).toBe("answer");
  expect(call.mock.calls).toEqual([[{ timeoutMs: 5 }]]);
});

test("it refuses extends, prepare and last, and still learns where the others were registered", () => {
  const sources: string[] = [];
  const register = (): number => sources.push(describeSource(captureSource(register)));
  sharedGlobally("hosts", "elder", () => ({ name: "elder", register }));
  const host = defineHost("elder", { global: true });
  const before = Object.getOwnPropertyDescriptor(Error, "captureStackTrace");
  const start = (): void => {};
  const routes = extensionPoint("routes");
  expect(() => host.register("a", { last: true, start })).toThrow("would ignore `last`");
  expect(() => host.register("a", { prepare: start, start })).toThrow("would ignore `prepare`");
  expect(() => host.register("a", { extends: { routes }, start })).toThrow("ignore `extends`");
  expect(sources).toEqual([]);

  class Own {
    last = true;
    start = start;
  }
  host.register("a", { last: false, prepare: undefined, start });
  host.register("b", new Own());
  const here = expect.stringMatching(/older-host\.test\.ts:\d+$/) as unknown;
  expect(sources).toEqual([here, here]);
  expect(Object.getOwnPropertyDescriptor(Error, "captureStackTrace")).toEqual(before);
});

test("a host that knows only and replace keeps them, and refuses strict and onWarning", () => {
  const check = vi.fn(() => "answer");
  sharedGlobally("hosts", "without warnings", () => ({
    name: "without warnings",
    check,
    [Symbol.for("muster.host.guarded")]: true,
  }));
  const host = defineHost("without warnings", { global: true });
  expect(() => host.check({ strict: true })).toThrow("would ignore `strict`");
  expect(() => host.check({ onWarning() {} })).toThrow("would ignore `onWarning`");
  expect(host.check({ only: [pluginRef("db")], strict: false })).toBe("answer");
});
