import { err, ok } from "neverthrow";
import { z } from "zod";
import { Rejected, Unavailable } from "../contracts/errors.js";
import { providers } from "../contracts/provider.js";
import { token } from "../contracts/token.js";

/** The statuses that blame the message. A 401 or a 404 blames our config, so a fallback may help. */
const FINAL = [400, 413, 422];
const JSON_TYPE = { "content-type": "application/json" };

/** Only the code is kept: the error for a malformed answer holds that answer. */
const codeOf = (error: unknown): string =>
  (error as { cause?: { code?: string } } | undefined)?.cause?.code ?? "no answer";

providers.register("webhook", {
  description: "Posts each message as JSON",
  options: z.strictObject({
    url: z
      .url({ protocol: /^https?$/ })
      .refine((url) => !/\$\{\w+(:?[-?].*)?\}/.test(url), "This needs --expand-env")
      .refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), "Give `token`, not a password in the URL"),
    token: token.optional(),
  }),
  create: ({ url, token }) => ({
    async send(message, { signal }) {
      const response = await fetch(url, {
        method: "POST",
        headers: { ...JSON_TYPE, ...(token && { authorization: `Bearer ${token}` }) },
        body: JSON.stringify(message),
        redirect: "manual", // Only the config names servers.
        signal,
      }).catch((error: unknown) => new Unavailable({ reason: codeOf(error) }));
      if (Unavailable.is(response)) return err(response);
      await response.body?.cancel().catch(() => undefined); // It may quote the message.
      if (response.ok) return ok();
      const reason = `HTTP ${response.status}`;
      if (FINAL.includes(response.status)) return err(new Rejected({ reason }));
      // It is a number of seconds, or a date.
      const wait = response.headers.get("retry-after") ?? "";
      const ms = /^\d+$/.test(wait) ? Number(wait) * 1000 : Date.parse(wait) - Date.now();
      const asked = ms > 0 ? { retryAfterMs: Math.min(ms, 2 ** 40) } : {};
      return err(new Unavailable({ reason, ...asked }));
    },
  }),
});
