import { defineRegistry, type Registry } from "@muster/registry";
import type { RunContext } from "@muster/strategy";
import type { Result } from "neverthrow";
import type { Logger } from "pino";

export interface Message {
  channel: string;
  /** One recipient. Like `subject`, it holds no line break. */
  to: string;
  subject?: string | undefined;
  text: string;
}

/** One way to deliver a message. Its errors are logged: keep the text and secrets out of them. */
export interface Provider {
  /** A `Rejected` is final. Any other error, or a throw, may be retried or passed to a fallback. */
  send(message: Message, context: RunContext): Result<void, Error> | Promise<Result<void, Error>>;
  /** Called once, before the first message, with a log whose lines name this provider. */
  useLog?(log: Logger): unknown;
  /** Called once, when the service stops. */
  close?(): unknown;
}

/** The types of provider. Global, so that a plugin may import its own copy of this package. */
export const providers: Registry<Provider> = defineRegistry("courier.providers", { global: true });
