// The types here and in the handlers are aliases. When a user emits declarations, TypeScript can
// inline an alias that we do not export, but it cannot inline an interface.

/** The part of Node's `ServerResponse` that shows how much has been sent. */
export type NodeResponse = {
  readonly headersSent: boolean;
  readonly writableEnded: boolean;
  destroy(): unknown;
};

/**
 * Returns whether the headers were sent, so that it is too late for a problem. It destroys an
 * unfinished response, so that the client cannot mistake it for a complete one.
 */
export function endIfBegun(response: NodeResponse): boolean {
  if (response.headersSent && !response.writableEnded) response.destroy();
  return response.headersSent;
}
