import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "./project.js";

test("a process whose last plugin fails prints the report, lets go of everything and exits", () => {
  const project = new Project({
    "main.js": `
      import { once } from "node:events";
      import { open } from "node:fs/promises";
      import { createServer } from "node:net";
      import { defineHost } from "@muster/registry";
      import { formatError } from "@muster/result";

      const host = defineHost("shop");
      const log = host.register("log", {
        async start({ onStop }) {
          const file = await open("log.txt", "w");
          onStop(() => file.close());
          onStop(() => file.write("closing the log\\n"));
          return file;
        },
      });
      const server = host.register("server", {
        needs: { log },
        async start({ needs, onStop }) {
          const server = createServer().listen(0, "127.0.0.1");
          await once(server, "listening");
          onStop(() => once(server.close(), "close").then(() => needs.log.write("server closed\\n")));
          return server;
        },
      });
      host.register("admin", {
        needs: { server },
        start: ({ needs }) =>
          once(createServer().listen(needs.server.address().port, "127.0.0.1"), "listening"),
      });

      // A timer left behind would keep the process for an hour.
      const started = await host.start({ timeoutMs: 3_600_000 });
      console.error(formatError(started.error));
      process.exitCode = 1;`,
  });
  const { code, stderr } = project.node("main.js");
  expect(stderr).toMatch(/admin: Plugin "admin" failed to start\n.*caused by: .*EADDRINUSE/);
  expect(code).toBe(1);
  expect(readFileSync(project.path("log.txt"), "utf8")).toBe("server closed\nclosing the log\n");
});
