import { collectAsync } from "@muster/result";
import { problemResponse } from "@muster/result/http";
import { asyncStrategy, timeout } from "@muster/strategy";
import { checks, host, log, routes, type Check } from "../contracts/host.js";

const check = asyncStrategy("check", async (question: Check) => question.run());
const ask = timeout(check, 2000);

host.register("health", {
  description: "GET /health and GET /ready",
  needs: { checks, log },
  extends: { routes },
  start({ needs, extend }) {
    async function ready(): Promise<object> {
      const checked = await collectAsync(needs.checks, ({ value }) => ask.run(value), {
        pathOf: ({ plugin, value }) => [plugin, value.name],
      });
      if (checked.isOk()) return { ready: true };
      needs.log.warn({ err: checked.error }, "Not ready");
      return problemResponse(checked.error, { statuses: { _: 503 } });
    }
    extend.routes({ method: "GET", url: "/health", public: true, handler: () => ({ up: true }) });
    extend.routes({ method: "GET", url: "/ready", public: true, handler: ready });
  },
});
