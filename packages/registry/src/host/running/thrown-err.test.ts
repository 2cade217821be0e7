import { throwOnErr } from "@muster/result";
import { err } from "neverthrow";
import { expect, test } from "vitest";
import { errorOf } from "../../../test/results.js";
import { defineHost } from "../../index.js";

const start = (): void => undefined;

test.each(["sync", "async"])(
  "the throw of throwOnErr is the Err of a %s start or prepare",
  async (kind) => {
    const failing = throwOnErr(() => err("No"));
    const fail = kind === "sync" ? failing : () => Promise.resolve().then(failing);
    for (const definition of [{ start: fail }, { prepare: fail, start }]) {
      const host = defineHost("site");
      host.register("a", definition as never);
      expect(errorOf(await host.start()).errors).toMatchObject([{ cause: "No" }]);
    }
  },
);
