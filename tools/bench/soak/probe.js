// Preloaded into the service, to watch from inside: its requests, its calls and its live heap.
import { subscribe } from "node:diagnostics_channel";
import { setTimeout as sleep } from "node:timers/promises";

const underWay = new Map();
const peaks = {};
const realFetch = globalThis.fetch;

globalThis.fetch = (url, init) => {
  underWay.set(url, (underWay.get(url) ?? 0) + 1);
  peaks[url] = Math.max(peaks[url] ?? 0, underWay.get(url));
  return realFetch(url, init).finally(() => underWay.set(url, underWay.get(url) - 1));
};

// The service logs no message's text, so this line says which message a request's id stands for.
subscribe("tracing:fastify.request.handler:start", ({ request }) => {
  console.log(
    JSON.stringify({ request: request.id, carries: Number(request.body.messages[0].text) }),
  );
});

process.on("message", async () => {
  // Twice, because `fetch` lets go of a request only in a finalizer, which runs after the first.
  globalThis.gc();
  await sleep(10);
  globalThis.gc();
  process.send({ peaks, heap: process.memoryUsage().heapUsed });
});
process.channel.unref();
