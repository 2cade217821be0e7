// An outside plugin: `intake check places.csv --schema places.schema.yaml --plugins ./geopoint.js`.
import { fieldTypes } from "@muster/intake";
import { z } from "zod";

const NUMBER = String.raw`[+-]?\d+(?:\.\d+)?`;
const PAIR = new RegExp(`^(${NUMBER}), ?(${NUMBER})$`);

/** Each gives what a cell holds as [longitude, latitude]. */
const readers = {
  default: (cell) => (typeof cell === "string" ? PAIR.exec(cell)?.slice(1).map(Number) : undefined),
  array: fromJson,
  object(cell) {
    const point = fromJson(cell) ?? {};
    return Object.keys(point).length === 2 ? [point.lon, point.lat] : undefined;
  },
};

fieldTypes.register("geopoint", {
  description: "A longitude and a latitude; format: array or object",
  options: z.object({ format: z.enum(["default", "array", "object"]).default("default") }),
  create: ({ format }) => ({
    expected: "a point (longitude, latitude)",
    parse(cell) {
      const pair = readers[format](cell);
      if (!Array.isArray(pair) || pair.length !== 2) return undefined;
      const [lon, lat] = pair.map(toNumber);
      return Math.abs(lon) <= 180 && Math.abs(lat) <= 90 ? { lon, lat } : undefined;
    },
  }),
});

function fromJson(cell) {
  try {
    return typeof cell === "string" ? JSON.parse(cell) : cell;
  } catch {
    return undefined;
  }
}

/** In a JSON file, a number with more digits than a double holds comes as an object. */
function toNumber(value) {
  return typeof value?.valueOf?.() === "number" ? Number(value) : NaN;
}
