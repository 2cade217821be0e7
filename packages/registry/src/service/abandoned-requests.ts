import type { ServerResponse } from "node:http";
// Not the globals, which a test's fake clock replaces while its sockets stay real.
import { performance } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";

/** A response without a socket has no event for its end, so it is checked at this interval. */
const CHECK_MS = 50;

/** Requests whose client has left while their handler is still working. */
export class AbandonedRequests {
  /** For each response, the time at which to stop waiting for it. */
  readonly #deadlines = new Map<ServerResponse, number>();

  constructor(readonly graceMs: number) {}

  get isEmpty(): boolean {
    return !this.#deadlines.size;
  }

  /** Keeps the request until its handler ends the response, or for `graceMs` at most. */
  add(response: ServerResponse): void {
    const wasEmpty = this.isEmpty;
    this.#deadlines.set(response, performance.now() + this.graceMs);
    if (wasEmpty) void this.#removeFinished();
  }

  async #removeFinished(): Promise<void> {
    while (!this.isEmpty) {
      await sleep(CHECK_MS, undefined, { ref: false });
      const now = performance.now();
      for (const [response, deadline] of this.#deadlines) {
        if (response.writableEnded || now >= deadline) this.#deadlines.delete(response);
      }
    }
  }
}
