import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
// Not the global, which a test's fake clock replaces while its sockets stay real.
import { performance } from "node:perf_hooks";
import { Connection } from "./connection.js";
import { onSiblingRequest } from "./sibling-servers.js";

/** The open connections of one server. */
export class Connections {
  /** The connections that can carry requests. With TLS, that is after the handshake. */
  readonly open = new Map<Socket, Connection>();
  /** With TLS, every TCP socket, including those whose handshake has not finished. */
  readonly rawSockets = new Set<Socket>();
  /** Responses whose client has left, oldest first, each with the time to stop waiting for it. */
  readonly #abandoned = new Map<ServerResponse, number>();
  #isEnding = false;

  constructor(
    server: Server,
    readonly graceMs: number,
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

  /**
   * Forgets the oldest responses whose client has left, if they have ended or their time is up.
   * Returns whether a handler is still working on one.
   */
  pruneAbandoned(): boolean {
    for (const [response, deadline] of this.#abandoned) {
      if (!response.writableEnded && performance.now() < deadline) return true;
      this.#abandoned.delete(response);
    }
    return false;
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
      const deadline = performance.now() + this.graceMs;
      for (const response of connection.unanswered) this.#abandoned.set(response, deadline);
      this.pruneAbandoned();
    });
    if (this.#isEnding) connection.endAfterResponse();
    return connection;
  }
}
