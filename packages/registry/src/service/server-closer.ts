import { expectKnownKeys, expectNumber, misuse, startTimer } from "@muster/internal";
import type { Server } from "node:http";
// Not the globals, which a test's fake clock replaces while its sockets stay real.
import { clearInterval, setImmediate, setInterval } from "node:timers";
import { setTimeout as sleep } from "node:timers/promises";
import { Connections } from "./connections.js";

/** A `node:http` or `node:https` server. It is written out so that you need no `@types/node`. */
export interface HttpServer {
  close(): unknown;
  closeAllConnections(): void;
  closeIdleConnections(): void;
}

/** The options of {@link serverCloser}. */
export interface ServerCloserOptions {
  /**
   * How long the whole close may take, `delayMs` included, from 0 to `Infinity`. Default 8,000.
   * Keep it below the plugin's `timeoutMs`, which is 10,000 by default.
   */
  graceMs?: number | undefined;
  /**
   * How long to go on accepting and serving requests before the close begins, in a rollback too.
   * Default 0. It is for a load balancer, such as Kubernetes', that still sends requests for a moment
   * after SIGTERM. It ends at `graceMs` at the latest, so keep it well below that: requests in
   * progress get only the time that is left. A server that is not listening does not wait.
   */
  delayMs?: number | undefined;
}

/**
 * How long a connection must be idle to be closed. A busy client may already have sent its next
 * request, and closing at once would answer that with a reset.
 */
const IDLE_MS = 100;

/**
 * Returns a function that closes a server without failing a request. Call `serverCloser` before
 * `listen`, so that it sees every connection. It refuses an HTTP/2 server.
 *
 * The function waits for `delayMs`, stops listening, and resolves when all work has ended:
 *
 * - A connection with a request in progress closes after its last response, which says
 *   `Connection: close` unless its headers were already sent.
 * - An idle connection, or one that never sent a byte, closes after a tenth of a second.
 * - A connection that still waits in the system's queue is reset, as by any `close`.
 * - If a client left after sending its whole request and before the response began, the handler is
 *   waited for until it ends the response, or until `graceMs` after the client left.
 * - At `graceMs`, connections that are upgraded, streaming or stuck are destroyed, and `cut` counts
 *   them. It does not count handlers whose client left. To close WebSockets politely, do that in an
 *   `onStop` that you add later, since it runs earlier.
 *
 * A second call gives the result of the first. If `localhost` has two addresses, Fastify opens a
 * second server. Its requests are waited for too, but it accepts more until the first has closed.
 *
 * @example
 * ```ts
 * const server = createServer(handler);
 * onStop(serverCloser(server, { delayMs: 2000 }));
 * server.listen(8080);
 * ```
 */
export function serverCloser(
  server: HttpServer,
  options: ServerCloserOptions = {},
): () => Promise<{ cut: number }> {
  expectServer(server);
  expectKnownKeys("serverCloser", options, ["graceMs", "delayMs"]);
  const { graceMs = 8000, delayMs = 0 } = options;
  expectNumber("graceMs", graceMs);
  expectNumber("delayMs", delayMs);
  const connections = new Connections(server, graceMs);
  let closing: Promise<{ cut: number }> | undefined;
  return () => (closing ??= close(server, connections, delayMs));
}

async function close(server: Server, connections: Connections, delayMs: number) {
  const { open, rawSockets, graceMs } = connections;
  const delay = server.listening ? Math.min(delayMs, graceMs) : 0;
  if (delay) await new Promise<void>((resolve) => startTimer(delay, resolve));
  const closed = stopListening(server);
  connections.endAfterResponses();

  const findIdle = () => [...open.keys()].filter((socket) => connections.isIdle(socket));
  let idleBefore = findIdle();
  const closeIdle = (): void => {
    for (const socket of idleBefore) if (connections.isIdle(socket)) socket.destroy();
    idleBefore = findIdle();
    if (open.size) return;
    // What is left never finished its handshake, or connected before the call to `serverCloser`.
    for (const socket of rawSockets) socket.destroy();
    server.closeIdleConnections();
  };
  // Timers run before sockets are read. If the process was busy, a connection with an unread request
  // would look idle, so the check waits for `setImmediate`.
  const idleTimer = setInterval(() => setImmediate(closeIdle), IDLE_MS);

  // Set at the deadline.
  let cut: number | undefined;
  const cancelDeadline = startTimer(graceMs - delay, () => {
    cut = open.size - findIdle().length;
    for (const socket of [...open.keys(), ...rawSockets]) socket.destroy();
    server.closeAllConnections();
  });

  await closed;
  await connections.allClosed();
  // A response without a socket has no event for its end.
  while (cut === undefined && connections.pruneAbandoned()) await sleep(10);
  clearInterval(idleTimer);
  cancelDeadline();
  return { cut: cut ?? 0 };
}

/** Resolves when the last connection has gone, also for a server that was not listening. */
function stopListening(server: Server): Promise<unknown> {
  // `close` calls this method, which treats a response as sent once `end` has been called. That
  // would cut off a large response that a slow client is still reading.
  const { closeIdleConnections } = server as { closeIdleConnections: () => void };
  server.closeIdleConnections = () => undefined;
  const closed = new Promise((resolve) => server.close(resolve));
  server.closeIdleConnections = closeIdleConnections;
  return closed;
}

function expectServer(value: unknown): asserts value is Server {
  if (typeof (Object(value) as Partial<Server>).closeIdleConnections === "function") return;
  const expected = "a node:http or node:https server, such as fastify.server or createServer(app)";
  throw misuse("server", expected, value);
}
