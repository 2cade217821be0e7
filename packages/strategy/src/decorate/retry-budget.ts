import { expectKnownKeys, expectNumber, misuse } from "@muster/internal";
import { createWindowCounter } from "./window-counter.js";

/** The options of {@link retryBudget}. */
export interface RetryBudgetOptions {
  /** How many retries each first attempt earns, 0 or more. Default 0.2. */
  readonly ratio?: number | undefined;
  /** How many a second are allowed besides, so that light traffic can retry. Default 10. */
  readonly minPerSecond?: number | undefined;
}

/** What `retryBudget` gives, for the `budget` of any number of retries. */
export interface RetryBudget {
  /** A brand that exists only in the type. */
  readonly "~retryBudget": true;
}

/** The working part of a budget. */
export interface BudgetAccount {
  /** Records a first attempt. */
  readonly earn: () => void;
  /** Reserves a retry, if the budget allows one. */
  readonly reserve: () => boolean;
  /** Ends a reservation: the retry starts now, or never will. */
  readonly settle: (isSpent: boolean) => void;
}

const ACCOUNT = /* @__PURE__ */ Symbol.for("muster.strategy.budget.1");
const SECONDS = 10;

/**
 * Keeps retries from multiplying the load on a server that is down. Over the last ten seconds they
 * are at most `ratio` of the first attempts, plus ten times `minPerSecond`. A run that is aborted
 * while it waits gives its retry back.
 *
 * @example
 * const budget = retryBudget();
 * const [quotes, labels] = [retry(quote, { budget }), retry(label, { budget })];
 */
export function retryBudget(options: RetryBudgetOptions = {}): RetryBudget {
  expectKnownKeys("retryBudget", options, ["ratio", "minPerSecond"]);
  const { ratio = 0.2, minPerSecond = 10 } = options;
  expectNumber("ratio", ratio);
  expectNumber("minPerSecond", minPerSecond);
  const firsts = createWindowCounter(SECONDS * 1000);
  const retries = createWindowCounter(SECONDS * 1000, true);
  let reserved = 0;

  const account: BudgetAccount = {
    earn: () => firsts.add(performance.now()),
    reserve() {
      const now = performance.now();
      // The last term is for rounding: 0.29 × 100 is just under 29.
      const allowed = (ratio * firsts.count(now) || 0) + SECONDS * minPerSecond + 1e-9;
      if (retries.count(now) + reserved + 1 > allowed) return false;
      reserved++;
      return true;
    },
    settle(isSpent) {
      reserved--;
      if (isSpent) retries.add(performance.now());
    },
  };
  return { [ACCOUNT]: account } as unknown as RetryBudget;
}

export function accountOf(budget: unknown): BudgetAccount {
  const account = (budget as { [ACCOUNT]?: BudgetAccount } | null)?.[ACCOUNT];
  if (!account) throw misuse("budget", "what retryBudget() gives", budget);
  return account;
}
