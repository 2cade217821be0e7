import { expectFunction, expectName, isPlainObject } from "@muster/internal";
import { findError, UnexpectedError } from "@muster/result";
import { describeKind } from "../../options/describe-kind.js";
import { settle } from "../../waiting/settle.js";
import type { ConfigLayer } from "../config.js";
import { openerOf } from "../layer.js";
import { failedLayer, waitingLayer } from "./waiting-layer.js";

/**
 * A layer from a vault, a server, or anything else that takes time to read. `read` runs once in each
 * `check` or `start`, and its `signal` fires at that call's `timeoutMs` or abort. It gives any layer,
 * an `envLayer` too, or a Result or promise of one. `name` is the `source` of each value.
 *
 * If `read` fails, is late or gives nothing, that is one `UnexpectedError`, and options and missing
 * needs go unchecked. The message of a `SyntaxError` is dropped, because it may quote a secret.
 *
 * @example
 * const vault = asyncLayer("vault", async ({ signal }) => ({
 *   db: { password: await secrets.get("db", { signal }) },
 * }));
 * await host.start({ config: [defaults, vault] });
 */
export function asyncLayer(
  name: string,
  read: (context: { readonly signal: AbortSignal }) => ConfigLayer | PromiseLike<ConfigLayer>,
): ConfigLayer {
  expectName("name", name);
  expectFunction("read", read);
  // Causes count too, since an error that wraps another often repeats its message.
  const toError = (cause: unknown): UnexpectedError =>
    new UnexpectedError({
      cause: findError(cause, isParserError) ? new SyntaxError(NOT_PARSED) : cause,
    });

  return waitingLayer(name, toError, async (waiting) => {
    const outcome = await settle(() => read({ signal: waiting.signal }));
    if (outcome.isErr()) return failedLayer(toError(outcome.error));
    const layer = outcome.value;
    const open = openerOf(layer);
    if (open) return open(waiting);
    if (isPlainObject(layer)) return (draft, source) => draft.add(layer, name, source);
    throw new TypeError(`Expected read to give a config layer, got ${describeKind(layer)}`);
  });
}

/** `JSON.parse` throws the first, and the yaml and js-yaml packages the others. */
const PARSER_ERROR =
  /^(SyntaxError|YAMLParseError|YAMLException|ReferenceError: Unresolved alias)\b/;
const NOT_PARSED = "Text could not be parsed. The details are left out, as they may quote a secret";

function isParserError(error: unknown): boolean {
  const { name, message } = error as Error;
  return error instanceof SyntaxError || PARSER_ERROR.test(`${name}: ${message}`);
}
