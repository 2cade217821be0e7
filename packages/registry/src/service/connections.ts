import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { AbandonedRequests } from "./abandoned-requests.js";
import { Connection } from "./connection.js";
import { onSiblingRequest } from "./sibling-servers.js";

/** The open connections of one server. */
export class Connections {
  /** The connections that can carry requests. With TLS, that is after the handshake. */
  readonly open = new Map<Socket, Connection>();
  /** With TLS, every TCP socket, including those whose handshake has not finished. */
  readonly rawSockets = new Set<Socket>();
  #isEnding = false;

  constructor(
    server: Server,
    readonly abandoned: AbandonedRequests,
  ) {
    const isTls = "setSecureContext" in server;
    server.prependListener(isTls ? "secureConnection" : "connection", (socket: Socket) => {
      this.#connectionOf(socket);
    });
    if (isTls) {
      server.prependListener("connection", (socket: Socket) => {
        this.rawSockets.add(socket.on("close", () => this.rawSockets.delete(socket)));
      });
    }

    const serve = (request: IncomingMessage, response: ServerResponse): void =>
      this.#connectionOf(request.socket).serve(request, response);
    server.prependListener("request", serve);
    server.once("listening", () => {
      // Node emits these instead of `request`, but only if the server listens for them.
      for (const event of ["checkContinue", "checkExpectation"]) {
        if (server.listenerCount(event)) server.prependListener(event, serve);
      }
      const unsubscribe = onSiblingRequest(server, serve);
      server.once("close", () => void this.allClosed().then(unsubscribe));
    });
  }

  endAfterResponses(): void {
    this.#isEnding = true;
    for (const connection of this.open.values()) connection.endAfterResponse();
  }

  /** A server's `close` event waits for its own connections, but not for those of its siblings. */
  async allClosed(): Promise<void> {
    for (const socket of this.open.keys()) {
      await new Promise((resolve) => socket.once("close", resolve));
    }
  }

  #connectionOf(socket: Socket): Connection {
    const known = this.open.get(socket);
    if (known) return known;
    const connection = new Connection(socket);
    // Code can emit a request whose socket is already closed, and nothing would ever remove it.
    if (socket.destroyed) return connection;
    this.open.set(socket, connection);
    // Before Node's own listener, which marks the response as destroyed.
    socket.prependListener("close", () => {
      this.open.delete(socket);
      for (const response of connection.unanswered) this.abandoned.add(response);
    });
    if (this.#isEnding) connection.endAfterResponse();
    return connection;
  }
}
