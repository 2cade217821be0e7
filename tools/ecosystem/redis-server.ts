import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";

export interface RedisServer {
  port: number;
  stop(): Promise<void>;
}

/** Starts a real `redis-server` on a free loopback port. It writes no files. */
export async function startRedis(): Promise<RedisServer> {
  const port = await freePort();
  const flags = ["--bind", "127.0.0.1", "--port", String(port), "--save", ""];
  const server = spawn("redis-server", flags, { cwd: import.meta.dirname });
  await new Promise((resolve, reject) => {
    let log = "";
    server.on("error", reject).on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
    server.stdout.on("data", (chunk: Buffer) => {
      log += chunk.toString();
      if (log.includes("Ready to accept connections")) resolve(undefined);
    });
  });
  return {
    port,
    async stop() {
      if (server.kill()) await once(server, "exit");
    },
  };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
