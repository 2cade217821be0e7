import * as cockatiel from "cockatiel";
import { bulkhead, circuitBreaker, CircuitState, fallback, handleAll, retry } from "cockatiel";
import { ConsecutiveBreaker, ConstantBackoff, CountBreaker, SamplingBreaker } from "cockatiel";
import { handleWhenResult, TaskCancelledError, timeout, TimeoutStrategy } from "cockatiel";
import { err } from "neverthrow";
import { expect, vi } from "vitest";
import { cells, claims } from "./comparison-page.js";
import { overlap, raise, stubborn } from "./comparison-probes.js";

const twice = { maxAttempts: 1, backoff: new ConstantBackoff(0) };

/** A breaker after these calls, of which `x` fails. */
async function after(calls: string, breaker: cockatiel.IBreaker) {
  const policy = circuitBreaker(handleAll, { halfOpenAfter: 3_600_000, breaker });
  for (const call of calls) await policy.execute(() => call === "x" && raise("Down")).catch(String);
  return policy;
}

cells("cockatiel", {
  async "A failure comes back as: A throw, or the result that you marked as one"() {
    await expect(retry(handleAll, twice).execute(() => raise("Down"))).rejects.toThrow("Down");
    const call = vi.fn(() => err("Down"));
    const marked = handleWhenResult((result) => (result as ReturnType<typeof call>).isErr());
    expect(await retry(marked, twice).execute(call)).toEqual(err("Down"));
    expect(call).toHaveBeenCalledTimes(2);
  },
  async "After the last retry: The last failure"() {
    const retried = retry(handleAll, twice).execute(({ attempt }) => raise(`Try ${attempt + 1}`));
    await expect(retried).rejects.toStrictEqual(new Error("Try 2"));
  },
  async "A breaker opens on: Any of the three"() {
    expect((await after("x.x", new ConsecutiveBreaker(2))).state).toBe(CircuitState.Closed);
    expect((await after(".xx", new ConsecutiveBreaker(2))).state).toBe(CircuitState.Open);
    const overTime = () =>
      new SamplingBreaker({ threshold: 0.4, duration: 600_000, minimumRps: 0.005 });
    expect((await after(".x.x", overTime())).state).toBe(CircuitState.Open);
    expect((await after("........xx.x", overTime())).state).toBe(CircuitState.Closed);
    const overCalls = new CountBreaker({ threshold: 0.6, size: 4 });
    expect((await after("........xx.x", overCalls)).state).toBe(CircuitState.Open);
  },
  async "A breaker's state: Can be saved and restored"() {
    const saved = JSON.stringify(await after("x", new ConsecutiveBreaker(1)));
    const restored = circuitBreaker(handleAll, {
      halfOpenAfter: 3_600_000,
      breaker: new ConsecutiveBreaker(1),
      initialState: JSON.parse(saved),
    });
    expect(restored.state).toBe(CircuitState.Open);
  },
  async "Limit on calls at once: `bulkhead`"() {
    const [probe, policy] = [overlap(), bulkhead(2, 10)];
    await Promise.all([1, 2, 3, 4].map(() => policy.execute(probe.job)));
    expect(probe.most).toBe(2);
  },
  "Limit on calls per second: None"() {
    const policies = Object.keys(cockatiel).filter((name) => /^[A-Z]\w+Policy$/.test(name));
    expect(policies.sort().join(" ").replaceAll("Policy", "")).toBe(
      "Bulkhead CircuitBreaker Fallback Noop Retry Timeout",
    );
  },
  async "A fallback for sync code: Becomes async"() {
    const answer = fallback(handleAll, 5).execute(() => raise("Down"));
    expect(answer).toBeInstanceOf(Promise);
    expect(await answer).toBe(5);
  },
});

claims({
  async "None of them can stop a promise that ignores a timeout's signal"() {
    const { job, finish } = stubborn();
    const timed = timeout(1, TimeoutStrategy.Aggressive).execute(({ signal }) => job(signal));
    await expect(timed).rejects.toBeInstanceOf(TaskCancelledError);
    expect(await finish()).toEqual({ wasAborted: true, wentOn: true });
  },
  async "its policies wrap any function as it is"() {
    const policy = retry(handleAll, twice);
    const flaky = vi.fn(() => 5).mockImplementationOnce(() => raise("Down"));
    expect([await policy.execute(flaky), await policy.execute(async () => 6)]).toEqual([5, 6]);
  },
});
