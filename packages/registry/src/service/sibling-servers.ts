import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { IncomingMessage, Server, ServerResponse } from "node:http";

const REQUEST_START = "http.server.request.start";

interface RequestStart {
  readonly server: Server;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

/**
 * Calls `serve` for each request to a sibling of a listening server: another server with the same
 * port and handler, on another address. Fastify opens one for each further address of `localhost`.
 * It closes them with the first server, but neither exposes them nor waits for them.
 * Returns the function that stops listening.
 */
export function onSiblingRequest(
  server: Server,
  serve: (request: IncomingMessage, response: ServerResponse) => void,
): () => void {
  const bound = server.address();
  // The channel carries every request in the process, so subscribe only for a loopback address.
  if (!bound || typeof bound === "string" || !/^(?:127\.|::1$)/.test(bound.address)) {
    return () => undefined;
  }
  const onRequest = (message: unknown): void => {
    const { server: other, request, response } = message as RequestStart;
    if (other === server || request.socket.localPort !== bound.port) return;
    const handlers = server.listeners("request");
    const isSibling = other.listeners("request").some((handler) => handlers.includes(handler));
    if (isSibling) serve(request, response);
  };
  subscribe(REQUEST_START, onRequest);
  return () => void unsubscribe(REQUEST_START, onRequest);
}
