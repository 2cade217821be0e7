import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
// Not the global, which a test's fake clock replaces while its sockets stay real.
import { performance } from "node:perf_hooks";
import { onSiblingRequest } from "./sibling-servers.js";

interface Connection {
  /** The responses that are not completely sent. There are several if the client pipelines. */
  readonly responses: ServerResponse[];
  /** What the socket had read when the last exchange ended. */
  bytesHandled: number;
}

/** The open connections of one server, and whether closing each would lose anything. */
export class Connections {
  /** The connections that can carry requests. With TLS, that is after the handshake. */
  readonly open = new Map<Socket, Connection>();
  /** Every TCP socket, including those whose TLS handshake has not finished. */
  readonly rawSockets = new Set<Socket>();
  /** Responses whose client has left, oldest first, each with the time to stop waiting for it. */
  readonly #abandoned = new Map<ServerResponse, number>();
  #isEnding = false;

  constructor(
    server: Server,
    readonly graceMs: number,
  ) {
    const ready = "setSecureContext" in server ? "secureConnection" : "connection";
    server.prependListener(ready, (socket: Socket) => this.#connectionOf(socket));
    server.prependListener("connection", (socket: Socket) => {
      this.rawSockets.add(socket.on("close", () => this.rawSockets.delete(socket)));
    });
    server.prependListener("request", this.#serve);
    server.once("listening", () => {
      // Node emits these instead of `request`, but only if the server listens for them.
      for (const event of ["checkContinue", "checkExpectation"]) {
        if (server.listenerCount(event)) server.prependListener(event, this.#serve);
      }
      const unsubscribe = onSiblingRequest(server, this.#serve);
      server.once("close", () => void this.allClosed().then(unsubscribe));
    });
  }

  /**
   * Bytes read since the last response mean half a request, or an upgraded protocol. Listening for
   * `upgrade` would be simpler, but Node treats such requests differently once it has a listener.
   */
  isIdle(socket: Socket): boolean {
    const connection = this.open.get(socket);
    return connection?.responses.length === 0 && socket.bytesRead === connection.bytesHandled;
  }

  /** Makes each connection's current response, or else its next one, say `Connection: close`. */
  endAfterResponses(): void {
    this.#isEnding = true;
    for (const { responses } of this.open.values()) endAfterLast(responses);
  }

  /** A server's `close` event waits for its own connections, but not for those of its siblings. */
  async allClosed(): Promise<void> {
    for (const socket of this.open.keys()) await new Promise((done) => socket.once("close", done));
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

  readonly #serve = (request: IncomingMessage, response: ServerResponse): void => {
    const { socket } = request;
    const connection = this.#connectionOf(socket);
    const { responses } = connection;
    const markBytesAsHandled = (): unknown => (connection.bytesHandled = socket.bytesRead);
    responses.push(response);
    if (this.#isEnding) endAfterLast(responses);
    response.on("close", () => {
      responses.splice(responses.indexOf(response), 1);
      markBytesAsHandled();
      if (!request.complete) request.on("end", markBytesAsHandled);
    });
  };

  #connectionOf(socket: Socket): Connection {
    const known = this.open.get(socket);
    if (known) return known;
    const connection: Connection = { responses: [], bytesHandled: socket.bytesRead };
    // Code can emit a request whose socket is already closed, and nothing would ever remove it.
    if (socket.destroyed) return connection;
    this.open.set(socket, connection);
    // Before Node's own listener, which marks the response as destroyed.
    socket.prependListener("close", () => {
      this.open.delete(socket);
      for (const response of connection.responses.filter(canFinishAlone)) {
        this.#abandoned.set(response, performance.now() + this.graceMs);
      }
      this.pruneAbandoned();
    });
    return connection;
  }
}

/** Only the last response may end the connection, or those queued behind it would be lost. */
function endAfterLast(responses: ServerResponse[]): void {
  const [last, previous] = [responses.at(-1), responses.at(-2)];
  if (previous && !previous.headersSent) previous.shouldKeepAlive = true;
  if (last && !last.headersSent) last.shouldKeepAlive = false;
}

/** A handler needs its client only while it reads an upload or streams a response. */
function canFinishAlone({ req, headersSent, destroyed }: ServerResponse): boolean {
  return req.complete && !headersSent && !destroyed;
}
