// As much of Stripe's API as the guides use, for the real client to talk to.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface StripeMock {
  /** The settings that point a client here. */
  settings: { host: string; port: number; protocol: "http" };
  /** Each request so far, as `charge tok_visa` or `refund ch_tok_visa`. */
  requests: string[];
  /** The idempotency key of each charge so far. */
  keys: string[];
  /** Delays the answer to the next such request. Resolves, when it arrives, to the way to release it. */
  hold(request: string): Promise<() => void>;
  close(): Promise<void>;
}

/** A card's name says what happens: `declined` refuses the charge, `norefund` its refund, and `busy` the first try. */
export async function startStripeMock(): Promise<StripeMock> {
  const requests: string[] = [];
  const keys: string[] = [];
  const holds = new Map<string, (release: () => void) => void>();

  async function answer(form: URLSearchParams, key: string): Promise<[number, object]> {
    const source = form.get("source");
    const request = source ? `charge ${source}` : `refund ${form.get("charge")}`;
    requests.push(request);
    if (source) keys.push(key);
    const hold = holds.get(request);
    if (holds.delete(request)) await new Promise<void>((release) => hold?.(release));
    if (source?.includes("declined")) {
      const message = "Your card was declined";
      return [402, { error: { type: "card_error", code: "card_declined", message } }];
    }
    if (source === "busy" && requests.indexOf(request) === requests.length - 1) {
      return [429, { error: { type: "rate_limit_error", message: "Too many requests" } }];
    }
    if (/^refund .*norefund/.test(request)) {
      return [400, { error: { type: "invalid_request_error", message: "The refund was refused" } }];
    }
    return [200, { id: source ? `ch_${source}` : "re_1" }];
  }

  const server = createServer((request, response) => {
    void text(request).then(async (body) => {
      const [status, json] = await answer(
        new URLSearchParams(body),
        String(request.headers["idempotency-key"]),
      );
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(json));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    settings: { host: "127.0.0.1", port, protocol: "http" },
    requests,
    keys,
    hold: (request) => new Promise((resolve) => holds.set(request, resolve)),
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
