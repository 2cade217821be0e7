import { BUDGETS, sizeOf } from "../../size/budgets.js";
import { report, round } from "../report.js";

for (const budget of BUDGETS) {
  const [alone, withResult] = [sizeOf(budget), sizeOf(budget, true)];
  report({
    work: `\`${budget.names}\` from \`${budget.from}\`, minified and gzipped`,
    figure: `${round(alone)} kB`,
    value: alone,
    atMost: budget.kB,
    detail:
      withResult > alone ? `${round(withResult)} kB with what it uses of \`@muster/result\`` : "",
  });
}
