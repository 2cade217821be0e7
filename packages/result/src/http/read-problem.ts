import { ignoreRejection, misuse, safely } from "@muster/internal";
import { defineHidden } from "../errors/error-kind.js";
import type { MultiError } from "../errors/multi-error.js";
import { read } from "../inspect/read.js";
import { reviveProblem, type ProblemLeaf } from "../problem/from-problem.js";
import { checkKinds } from "../wire/deserialize-error.js";
import type { ErrorKind } from "../wire/revive.js";

/** More than `toProblem` ever writes. */
const MOST_BYTES = 5_000_000;

/** The part of a web `Response` that is read, so that any implementation's type fits. */
type ResponseLike = {
  readonly status: number;
  readonly body: { getReader(): BodyReader } | null;
};

type BodyReader = {
  read(): Promise<{ done: boolean; value?: unknown }>;
  cancel(): Promise<void>;
};

/**
 * What `fromProblem` gives for a response's body, with the response's status. It never rejects. A
 * body that is not JSON, such as a proxy's page, gives one `ProblemError`. So does one that is over
 * 5 MB or cannot be read, with the reason as its `cause`.
 *
 * @example
 * if (!response.ok) return err(await readProblem(response, [Rejected]));
 *
 * @example
 * // Put each error beside its field. One without a field, such as a proxy's 502, goes above the form.
 * for (const { path, error } of (await readProblem(response)).failures) {
 *   const field = formatPath(path); // "phones[0]"
 *   showError(fields.includes(field) ? field : "form", error.message);
 * }
 */
export function readProblem<Kind extends ErrorKind = never>(
  response: ResponseLike,
  kinds: readonly Kind[] = [],
): Promise<MultiError<ProblemLeaf<Kind>>> {
  if (typeof read(response, "status") !== "number")
    throw misuse("response", "a Response", response);
  checkKinds(kinds);
  return readBody(response).then(
    (text) => reviveProblem(parse(text), response.status, kinds),
    (cause: unknown) => {
      const unread = reviveProblem(undefined, response.status, kinds);
      defineHidden(unread.failures[0].error, { cause });
      return unread;
    },
  );
}

async function readBody({ body }: ResponseLike): Promise<string> {
  if (body === null) return "";
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const bytes = chunk.value as Uint8Array;
    if ((size += bytes.byteLength) > MOST_BYTES) {
      // Not awaited: cancelling a cloned body settles only when the original is cancelled too.
      ignoreRejection(reader.cancel());
      throw new RangeError("The body is larger than 5 MB");
    }
    text += decoder.decode(bytes, { stream: true });
  }
  return text + decoder.decode();
}

function parse(text: string): unknown {
  return safely((): unknown => JSON.parse(text));
}
