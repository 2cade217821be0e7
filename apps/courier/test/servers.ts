// Real servers on loopback, for courier to deliver to.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json, text } from "node:stream/consumers";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import { onTestFinished } from "vitest";
import type { Message } from "../src/index.js";

const refusal = (responseCode: number, message: string) =>
  Object.assign(new Error(message), { responseCode });

/** The name before a recipient's `@` picks what it does. Like some real ones, it quotes what it refuses. */
export async function smtpServer(options: SMTPServerOptions = {}) {
  const mails: { to: string[]; raw: string }[] = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ username, password }, _session, done) =>
      password === "1234" ? done(null, { user: username }) : done(refusal(535, `Not ${password!}`)),
    onRcptTo({ address }, _session, done) {
      if (address.startsWith("unknown@")) done(refusal(550, "No such user"));
      else if (address.startsWith("busy@")) done(refusal(451, "Try later"));
      else if (!address.startsWith("slow@")) done();
    },
    onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address);
      void text(stream).then((raw) => {
        const isSpam = to[0]?.startsWith("spam@");
        if (!isSpam) mails.push({ to, raw });
        done(isSpam ? refusal(554, raw.replace(/\s+/g, " ")) : null);
      });
    },
    ...options,
  }).on("error", () => undefined); // A client that gave up.
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  const { port } = server.server.address() as AddressInfo;
  return { mails, config: { type: "smtp", host: "127.0.0.1", port, from: "courier@example.com" } };
}

type Respond = (message: Message, response: ServerResponse, request: IncomingMessage) => unknown;

export async function webhookServer(respond: Respond = (_message, response) => response.end()) {
  const received: Message[] = [];
  const server = createServer((request, response) => {
    void json(request).then((message) => {
      received.push(message as Message);
      respond(message as Message, response, request);
    }, String);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return { received, close, config: { type: "webhook", url } };
}

export const OUTBOX = { type: "file", path: "outbox.jsonl" };

/** A config whose channel `email` follows `spec`. */
export function routed(providers: object, spec: unknown) {
  return { config: { delivery: { providers, channels: { email: spec } } } };
}
