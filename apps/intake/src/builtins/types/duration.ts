import { fieldTypes, type FieldType } from "../../contracts/field-type.js";
import { plainOptions } from "../../values/plain-options.js";

const SHAPE =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** Months differ in length, so XML Schema orders two durations only if they agree from all of these. */
const STARTS = [
  [1696, 8],
  [1697, 1],
  [1903, 2],
  [1903, 6],
] as const;

fieldTypes.register("duration", {
  description: "A length of time in ISO 8601 form",
  options: plainOptions,
  create: (): FieldType<string> => ({
    expected: "a duration (such as P1DT2H30M)",
    parse: (cell) => (typeof cell === "string" && SHAPE.test(cell) ? cell : undefined),
    compare(a, b) {
      const [x, y] = [measure(a), measure(b)];
      const orders = STARTS.map(([year, month]) => {
        const apart = Date.UTC(year, month + x.months) - Date.UTC(year, month + y.months);
        return Math.sign(apart / 1000 + (x.seconds - y.seconds));
      });
      return new Set(orders).size === 1 ? Math.max(...orders) : NaN;
    },
    key: (value) => Object.values(measure(value)).join(),
  }),
});

function measure(duration: string): { months: number; seconds: number } {
  const parts = SHAPE.exec(duration) ?? [];
  const part = (index: number): number => (parts[1] ? -1 : 1) * Number(parts[index] ?? 0);
  return {
    months: part(2) * 12 + part(3),
    seconds: ((part(4) * 24 + part(5)) * 60 + part(6)) * 60 + part(7),
  };
}
