import { steps } from "@muster/result";
import { ok, ResultAsync, safeTry } from "neverthrow";
import type { Result } from "neverthrow";
import { compare } from "../measure.js";

const work = (n: number): Promise<Result<number, string>> => Promise.resolve(ok(n + 1));
const undo = (): void => undefined;

await compare({
  work: "`steps`, three steps that succeed, two with an undo",
  ours: () =>
    steps(async function* (step) {
      const first = yield* step("reserve", () => work(0), { undo });
      const second = yield* step("charge", () => work(first), { undo });
      return yield* step("write", () => work(second));
    }),
  peers: [
    {
      name: "`safeTry`",
      run: () =>
        safeTry(async function* () {
          const first = yield* new ResultAsync(work(0));
          const second = yield* new ResultAsync(work(first));
          return ok(yield* new ResultAsync(work(second)));
        }),
      atMost: 1.5,
    },
    {
      name: "`safeTry` with `yield* await`",
      run: () =>
        safeTry(async function* () {
          const first = yield* await work(0);
          const second = yield* await work(first);
          return ok(yield* await work(second));
        }),
      atMost: 1.5,
    },
  ],
  async floor() {
    const first = await work(0);
    if (first.isErr()) return first;
    const second = await work(first.value);
    return second.isErr() ? second : work(second.value);
  },
});
