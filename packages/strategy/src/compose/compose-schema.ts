import { IN_CODE, SAMPLES, SECTIONS, type Section } from "./policy-keys.js";
import { KINDS, OWNERS, type Kind } from "./read-settings.js";

type Schema = Readonly<Record<string, unknown>>;

/**
 * The JSON Schema (draft-07) of a spec for `compose`, with which an editor completes and checks one.
 * It cannot know the members' names, that `weights` has one number for each member, or the limits
 * on a spec's size: only `compose` checks those.
 *
 * @example
 * await configSchema(host, { at: { "delivery.route": composeSchema } }); // from @muster/registry
 */
export const composeSchema: Schema = /* @__PURE__ */ writeSchema();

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
  const keys = ["name", "timeout", "graceMs", ...OWNERS.keys()];
  const own = keys.filter((key) => OWNERS.get(key)?.includes(kind) ?? true);
  return {
    type: "object",
    properties: {
      [kind]: kind === "use" ? spec : { type: "array", items: spec, minItems: 1 },
      ...Object.fromEntries(own.map((key) => [key, valueSchema(key)])),
      ...Object.fromEntries(SECTIONS.map((key) => [key, { $ref: `#/definitions/${key}` }])),
    },
    required: [kind],
    dependencies: { graceMs: ["timeout"] },
    additionalProperties: false,
  };
}

function sectionSchema(section: Section): Schema {
  const keys = Object.entries(SAMPLES[section]).flatMap(([key, sample]) =>
    sample === IN_CODE ? [] : key,
  );
  return {
    type: "object",
    properties: Object.fromEntries(keys.map((key) => [key, valueSchema(key)])),
    required: keys.filter((key) => ["calls", "perMs", "concurrency"].includes(key)),
    additionalProperties: false,
  };
}

/** Each decorator checks its own options. A test compares these ranges with those checks. */
function valueSchema(key: string): Schema {
  const counts = ["attempts", "calls", "concurrency", "failures", "minimumCalls"];
  const number = { type: "number", minimum: 0 };
  const weight = { ...number, maximum: Number.MAX_SAFE_INTEGER };
  if (key === "name") return { type: "string", minLength: 1 };
  if (key === "async" || key === "jitter") return { type: "boolean" };
  if (key === "weights") return { type: "array", items: weight };
  if (key === "queue") return { type: "integer", minimum: 0 };
  if (key === "failureRate") return { ...number, maximum: 1 };
  if (counts.includes(key)) return { type: "integer", minimum: 1 };
  if (["factor", "perMs", "slowMs", "windowMs"].includes(key)) return { ...number, minimum: 1 };
  return number;
}
