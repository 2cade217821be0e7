import { collect, collectAsync, orThrow } from "@muster/result";
import { asyncStrategy, compose } from "@muster/strategy";
import { errAsync } from "neverthrow";
import { z } from "zod";
import { Rejected } from "../contracts/errors.js";
import { checks, host, log, type Delivery } from "../contracts/host.js";
import { providers, type Message } from "../contracts/provider.js";
import { toChannel, type Channel } from "./channel.js";

const byName = (each: z.ZodUnknown) => z.record(z.string().min(1), each);
/** A `_FILE` variable needs a key that a schema or the file has, so this names our own secrets. */
const auth = { properties: { pass: {} } };
const entry = z.unknown().meta({ properties: { url: {}, token: {}, auth } });

host.register("delivery", {
  description: "The providers, and each channel's way through them",
  options: z.strictObject({
    providers: byName(entry).default({ outbox: { type: "file", path: "outbox.jsonl" } }),
    channels: byName(z.unknown()).default({ email: "outbox" }),
  }),
  needs: { providers, log },
  extends: { checks },

  // Part of the dry run: it opens nothing, and its paths are those of the config.
  prepare: ({ options, needs: { providers } }) =>
    collectAsync({
      providers: collectAsync(options.providers, (config) => providers.checkConfigAsync(config)),
      channels: collect(options.channels, (spec) => compose(spec, Object.keys(options.providers))),
    }),

  async start({ options, needs: { providers, log }, extend, onStop }): Promise<Delivery> {
    const members = orThrow(
      await collectAsync(options.providers, (config, name) =>
        providers.fromConfigAsync(config).map((provider) => {
          onStop(() => provider.close?.());
          provider.useLog?.(log.child({ provider: name }));
          return asyncStrategy(name, async (message: Message, run) => provider.send(message, run));
        }),
      ),
    );
    const channels = new Map<string, Channel>();
    for (const [name, spec] of Object.entries(options.channels)) {
      const way = compose(spec, members, {
        isFinal: Rejected.is,
        onStateChange: ({ strategy, to }) => log.warn({ channel: name, strategy }, `Circuit ${to}`),
      });
      const channel = toChannel(name, orThrow(way), log);
      channels.set(name, channel);
      extend.checks(channel);
    }
    return {
      channels: [...channels.keys()],
      send: (message, signal) =>
        channels.get(message.channel)?.send(message, signal) ??
        errAsync(new Rejected({ reason: "no such channel" })),
    };
  },
});
