import { expect, test } from "vitest";
import { BUDGETS, sizeOf } from "./budgets.js";

test.each(BUDGETS)("$names from $from is at most $kB kB", (budget) => {
  expect(sizeOf(budget)).toBeLessThanOrEqual(budget.kB);
});
