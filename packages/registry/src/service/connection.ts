import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

/** One client's connection, and whether closing it would lose anything. */
export class Connection {
  /** The responses that are not completely sent. There are several if the client pipelines. */
  readonly #responses: ServerResponse[] = [];
  #bytesHandled: number;
  #isEnding = false;

  constructor(readonly socket: Socket) {
    this.#bytesHandled = socket.bytesRead;
  }

  /**
   * Bytes read since the last response mean half a request, or an upgraded protocol. Listening for
   * `upgrade` would be simpler, but Node treats such requests differently once it has a listener.
   */
  get isIdle(): boolean {
    return !this.#responses.length && this.socket.bytesRead === this.#bytesHandled;
  }

  /**
   * The responses that a handler is still working towards. It has the whole request, so it can finish
   * without the client. One that is reading an upload or streaming a response cannot.
   */
  get unanswered(): ServerResponse[] {
    return this.#responses.filter(
      ({ req, headersSent, destroyed }) => req.complete && !headersSent && !destroyed,
    );
  }

  serve(request: IncomingMessage, response: ServerResponse): void {
    // Only the last response may end the connection, or those queued behind it would be lost.
    if (this.#isEnding) this.#setKeepAlive(true);
    this.#responses.push(response);
    if (this.#isEnding) this.#setKeepAlive(false);
    response.on("close", () => {
      this.#responses.splice(this.#responses.indexOf(response), 1);
      this.#markBytesAsHandled();
      if (!request.complete) request.on("end", () => this.#markBytesAsHandled());
    });
  }

  /** Makes the current response, or else the next one, say `Connection: close`. */
  endAfterResponse(): void {
    this.#isEnding = true;
    this.#setKeepAlive(false);
  }

  #setKeepAlive(isKept: boolean): void {
    const last = this.#responses.at(-1);
    if (last && !last.headersSent) last.shouldKeepAlive = isKept;
  }

  #markBytesAsHandled(): void {
    this.#bytesHandled = this.socket.bytesRead;
  }
}
