import { expect, test } from "vitest";
import { BUDGETS, sizeOf } from "./budgets.js";

const met = BUDGETS.filter(({ over }) => !over);
const missed = BUDGETS.filter((budget) => budget.over !== undefined);

test.each(met)("$names from $from has not outgrown its limit", (budget) => {
  expect(sizeOf(budget)).toBeLessThanOrEqual(budget.ceiling ?? budget.kB);
});

test.each(missed)("$names from $from misses its ceiling, by at most $over kB", (budget) => {
  const excess = sizeOf(budget) - budget.ceiling;
  expect(excess, "it fits now, so remove `over`").toBeGreaterThan(0);
  expect(excess).toBeLessThanOrEqual(budget.over);
});
