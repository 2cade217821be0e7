import { err, fromPromise, ok } from "neverthrow";
import { createTransport } from "nodemailer";
import parseAddresses from "nodemailer/lib/addressparser";
import type { Logger } from "pino";
import { z } from "zod";
import { Rejected } from "../contracts/errors.js";
import { providers } from "../contracts/provider.js";
import { secret } from "../contracts/token.js";
import { classify } from "./smtp-reply.js";

const address = z.email({ pattern: z.regexes.html5Email });
const hasAddress = (text: string): boolean => /.@./.test(parseAddresses(text)[0]?.address ?? "");

providers.register("smtp", {
  description: "Sends each message as a plain-text mail",
  options: z.strictObject({
    host: z.string().min(1),
    port: z.int().min(1).max(65_535).default(587),
    from: z.string().refine(hasAddress, "Expected an address, as in Courier <courier@example.com>"),
    auth: z.strictObject({ user: z.string(), pass: secret }).optional(),
    tls: z.enum(["implicit", "required", "offered", "off"]).default("offered"),
  }),
  create({ from, tls, ...server }) {
    const secure = tls === "implicit" || server.port === 465;
    const security = { secure, requireTLS: tls === "required", ignoreTLS: tls === "off" };
    let log: Logger | undefined;
    return {
      useLog: (given) => (log = given),
      async send({ to, subject, text }, { signal }) {
        // nodemailer would read "a@x, b@y" as two recipients.
        if (!address.safeParse(to).success) return err(new Rejected({ reason: "no mail address" }));
        // Only its log tells whether a login came before STARTTLS.
        let shouldWarn = !secure && tls === "offered";
        const info = ({ action }: { action?: string }, line: string): void => {
          if (line.includes("STARTTLS")) shouldWarn = false;
          if (!shouldWarn || !action?.startsWith("auth")) return;
          log?.warn("The password was sent in the clear: no STARTTLS. Set tls to required or off");
          log = undefined; // Once is enough.
        };
        const mailer = createTransport({ ...server, ...security, logger: { info } });
        const mail = mailer.sendMail({ from, to, subject, text, signal });
        return fromPromise(mail, (error) => classify(error as Error, to)).andThen(() => ok());
      },
    };
  },
});
