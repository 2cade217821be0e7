import { MultiError, type Failure } from "@muster/result";
import { timeout, type Composed, type Explanation, type StrategyEvent } from "@muster/strategy";
import { traced } from "@muster/telemetry/opentelemetry";
import { err, ok } from "neverthrow";
import type { Logger } from "pino";
import { Unavailable } from "../contracts/errors.js";
import type { Check, Delivery } from "../contracts/host.js";
import type { Message } from "../contracts/provider.js";

/** The longest that a message may take, whatever its channel's spec says. */
export const DEADLINE_MS = 20_000;

export type Channel = Check & Pick<Delivery, "send">;

/** Sends the composed way. As a check, it fails while each branch leads to an open circuit. */
export function toChannel(name: string, way: Composed<Message, void, Error>, log: Logger): Channel {
  const bounded = traced(timeout(way, DEADLINE_MS));
  const isShut = ({ name, applies, members }: Explanation): boolean =>
    !applies ||
    way.circuits.some(({ strategy, circuit }) => strategy === name && circuit.state === "open") ||
    !!members?.every(isShut);
  const isDown = (): boolean => isShut(way.explain({ channel: name, to: "", text: "" }));
  return {
    name,
    run: () => (isDown() ? err(new Unavailable({ reason: "every circuit is open" })) : ok()),
    send(message, signal) {
      const failures: Failure[] = [];
      const onEvent = ({ type, strategy, error }: StrategyEvent): unknown =>
        type === "failure" && failures.push({ path: [name], source: strategy, error });
      // An Err holds these already. After a success, a dead provider would otherwise go unnoticed.
      return bounded.run(message, { signal, onEvent }).andTee(() => {
        if (failures.length > 0) log.warn({ err: new MultiError(failures) }, "Sent after failures");
      });
    },
  };
}
