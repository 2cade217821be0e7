import { BUDGETS, sizeOf } from "../../size/budgets.js";
import { report, round } from "../report.js";

for (const budget of BUDGETS) {
  const kB = sizeOf(budget);
  report({
    work: `\`${budget.names}\` from \`${budget.from}\`, minified and gzipped`,
    figure: `${round(kB)} kB`,
    value: kB,
    atMost: budget.ceiling ?? budget.kB,
  });
}
