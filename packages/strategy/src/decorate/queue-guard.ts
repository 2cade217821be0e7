import type { Lease } from "../scope/lease.js";
import type { CircuitCheck } from "../scope/scope.js";

/** Lets a breaker stop one call that it admitted, but that then waited in a limit directly inside it. */
export class QueueGuard implements CircuitCheck {
  readonly #queues: readonly object[];
  readonly #refusal: () => Error | undefined;
  /** The call's own slot in each limit. Gone once the call has been judged. */
  #slots: Map<object, Lease | undefined> | undefined = new Map();

  /** @param refusal Gives an error if the circuit would no longer admit the call. */
  constructor(queues: readonly object[], refusal: () => Error | undefined) {
    this.#queues = queues;
    this.#refusal = refusal;
  }

  refusal(queue: object): Error | undefined {
    return this.#queues.includes(queue) ? this.#refusal() : undefined;
  }

  keepSlot(queue: object, lease: Lease): void {
    // A second slot in one limit belongs to a nested run, which must be able to give it back.
    if (this.#queues.includes(queue) && !this.#slots?.has(queue)) {
      this.#slots?.set(queue, lease.retain());
    }
  }

  releaseSlots(): void {
    for (const lease of this.#slots?.values() ?? []) lease?.release();
    this.#slots = undefined;
  }
}
