import { findError, orThrow, partitionAsync, validate } from "@muster/result";
import { problemResponse } from "@muster/result/http";
import { z } from "zod";
import { Unavailable } from "../contracts/errors.js";
import { cutoffs, delivery, host, log, routes } from "../contracts/host.js";

/** What a client is told of a failed message: one of these names, or `InternalError`. */
const failed = { Unavailable: 502, ExhaustedError: 502, TimeoutError: 504, AbortError: 504 };
const statuses = { ...failed, CircuitOpenError: 503, OverloadedError: 503, _: 502 };

const asksToWait = (e: unknown): e is Unavailable => Unavailable.is(e) && !!e.data.retryAfterMs;

const NO_CONTROLS = /^\P{Cc}*$/u;
const line = z.string().max(900).regex(NO_CONTROLS, "Expected one line of text");

export const send = host.register("send", {
  description: "POST /send",
  needs: { delivery, log },
  extends: { routes, cutoffs },
  start({ needs: { delivery, log }, extend }) {
    const cutoff = new AbortController();
    extend.cutoffs(() => cutoff.abort());
    const message = z.strictObject({
      channel: z.enum(delivery.channels),
      to: line.min(1),
      subject: line.optional(),
      text: z.string().min(1),
    });
    const batch = z.strictObject({ messages: z.array(message).min(1).max(100) });

    extend.routes({
      method: "POST",
      url: "/send",
      bodyLimit: 1_000_000,
      async handler(request, reply) {
        const { messages } = orThrow(validate(batch, request.body));
        const { values: sent, error } = await partitionAsync(
          messages,
          (each, index) => delivery.send(each, cutoff.signal).map(() => `#/messages/${index}`),
          { pathOf: (_message, index) => ["messages", index] },
        );
        const hasLeft = reply.raw.destroyed;
        if (hasLeft) log.warn({ sent, request: request.id }, "The client left before its answer");
        if (error) log.error({ err: error, request: request.id }, "Messages failed");
        if (!error || hasLeft) return { sent };
        const ms = findError(error, asksToWait)?.data.retryAfterMs;
        if (ms) void reply.header("retry-after", Math.ceil(ms / 1000));
        const busy = ms ? { Unavailable: 503, ExhaustedError: 503 } : {};
        return problemResponse(error, { statuses: { ...statuses, ...busy }, extensions: { sent } });
      },
    });
  },
});
