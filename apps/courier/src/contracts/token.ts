import { z } from "zod";

const NO_PLACEHOLDER = /^(?!\$\{\w+(:?[-?].*)?\}$)/;

/** A password. A placeholder that nobody filled in must not become one. */
export const secret: z.ZodString = z.string().regex(NO_PLACEHOLDER, "This needs --expand-env");

/** A bearer token. What no header can hold is refused here, because `fetch` would quote it. */
export const token: z.ZodString = secret.regex(/^[!-~]+$/, "Expected ASCII without spaces");
