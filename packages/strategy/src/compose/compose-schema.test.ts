import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compose, composeSchema } from "../index.js";
import { OPTIONS, REQUIRED, SECTIONS } from "./policy-keys.js";
import { KINDS } from "./read-settings.js";

const accepts = new Ajv({ strict: true }).compile(composeSchema);
const VALUES = [-1, 0, 0.5, 1, 1.5, 2, 2 ** 53, true, "", "a", null, {}];
const SETTINGS = ["name", "timeout", "graceMs", "staggerMs", "async", "when", "isFinal", "timeuot"];

/** Fails unless the schema and `compose` agree, and says whether they accept. */
function judge(spec: unknown): boolean {
  const isValid = compose(spec, ["a"]).isOk();
  expect(accepts(spec), JSON.stringify(spec)).toBe(isValid);
  return isValid;
}

test.each(SECTIONS)("agrees with compose on each option of %s, and on its absence", (section) => {
  for (const key of [...Object.keys(OPTIONS[section]), "misspelt"]) {
    for (const value of [...VALUES, undefined]) {
      const spec = { use: "a", [section]: { ...REQUIRED[section], [key]: value } };
      judge(JSON.parse(JSON.stringify(spec)));
    }
  }
});

test.each(KINDS)("agrees with compose on each key beside %s", (kind) => {
  const spec = { [kind]: kind === "use" ? "a" : ["a"] };
  for (const value of VALUES) {
    for (const key of [...SETTINGS, ...SECTIONS]) {
      judge({ ...spec, [key]: value });
      judge({ ...spec, timeout: 1, [key]: value });
    }
    judge({ ...spec, weights: [value] });
  }
});

test("agrees with compose on random specs", () => {
  const rarely = (usual: fc.Arbitrary<unknown>, ...odd: unknown[]) =>
    fc.oneof({ weight: 12, arbitrary: usual }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
  const setting = rarely(
    fc.constantFrom(
      {},
      { name: "n" },
      { timeout: 5 },
      ...SECTIONS.map((key) => ({ [key]: REQUIRED[key] ?? {} })),
    ),
    ...SETTINGS.map((key) => ({ [key]: 1 })),
    { use: "a" },
    { limit: {} },
  );
  const { spec } = fc.letrec((tie) => ({
    spec: fc.oneof(
      { maxDepth: 3 },
      rarely(fc.constant("a"), 1, null, ["a"], {}),
      tie("object"),
      tie("object"),
    ),
    object: fc
      .tuple(
        fc.constantFrom(...KINDS),
        rarely(fc.array(tie("spec"), { minLength: 1, maxLength: 2 }), [], "a"),
        setting,
        setting,
      )
      .map(([kind, parts, ...settings]): unknown =>
        Object.assign(
          {
            [kind]:
              kind === "use" && Array.isArray(parts) ? ((parts as unknown[])[0] ?? []) : parts,
          },
          ...settings,
        ),
      ),
  }));
  const verdicts: boolean[] = [];
  fc.assert(
    fc.property(spec, (one) => void verdicts.push(judge(one))),
    { numRuns: 500 },
  );
  for (const verdict of [true, false]) {
    expect(verdicts.filter((one) => one === verdict).length).toBeGreaterThan(50);
  }
});
