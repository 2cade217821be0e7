import { collect } from "@muster/result";
import { z } from "zod";
import { constraints, type Constraint } from "../../contracts/constraint.js";
import { parseSetting } from "../../values/bounds.js";
import { keyOf } from "../../values/identity.js";
import { showSome } from "../../values/show.js";

constraints.register("enum", {
  description: "The value is one of these",
  options: z.array(z.unknown()).min(1),
  create: (settings, { context: type }) =>
    collect(settings, (setting) => parseSetting(type, setting)).map((values): Constraint => {
      const allowed = new Set(values.map((value) => keyOf(type, value)));
      const broken = `must be one of ${showSome(settings)}`;
      return { check: (value) => (allowed.has(keyOf(type, value)) ? undefined : broken) };
    }),
});
