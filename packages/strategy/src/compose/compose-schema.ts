import { FROM_0, plainOptionsOf, REQUIRED, SECTIONS } from "./policy-keys.js";
import type { Schema, Section } from "./policy-keys.js";
import { belongsWith, KINDS, type Kind } from "./read-settings.js";

/**
 * The JSON Schema (draft-07) of a spec for `compose`, with which an editor completes and checks one.
 * It cannot know the members' names, that `weights` has one number for each member, or the limits
 * on a spec's size: only `compose` checks those.
 *
 * @example
 * await configSchema(host, { at: { "delivery.route": composeSchema } }); // from @muster/registry
 */
export const composeSchema: Readonly<Record<string, unknown>> = /* @__PURE__ */ writeSchema();

function writeSchema(): Schema {
  const sections = SECTIONS.map((section) => [section, sectionSchema(section)] as const);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    anyOf: [{ type: "string", description: "The name of a member." }, ...KINDS.map(kindSchema)],
    definitions: Object.fromEntries(sections),
  };
}

function kindSchema(kind: Kind): Schema {
  const spec = { $ref: "#" };
  const settings = Object.entries({
    [kind]: kind === "use" ? spec : { type: "array", items: spec, minItems: 1 },
    name: { type: "string", minLength: 1 },
    timeout: FROM_0,
    graceMs: FROM_0,
    staggerMs: FROM_0,
    weights: { type: "array", items: { ...FROM_0, maximum: Number.MAX_SAFE_INTEGER } },
    async: { type: "boolean" },
    ...Object.fromEntries(SECTIONS.map((key) => [key, { $ref: `#/definitions/${key}` }])),
  });
  const properties = Object.fromEntries(settings.filter(([key]) => belongsWith(kind, key)));
  return { ...objectSchema(properties, [kind]), dependencies: { graceMs: ["timeout"] } };
}

function sectionSchema(section: Section): Schema {
  return objectSchema(plainOptionsOf(section), Object.keys(REQUIRED[section] ?? {}));
}

function objectSchema(properties: object, required: string[]): Schema {
  return { type: "object", properties, required, additionalProperties: false };
}
