import { defineError } from "@muster/result";

/** How many of the declined members the help names. */
const SHOWN = 5;

type NoStrategy = {
  strategy: string;
  /** Each member, with the description of the condition that the input did not meet. */
  declined: readonly { name: string; reason: string }[];
  /** From `dispatch`: the tag's name and the value that has no member, as text. */
  unknownTag?: string;
};

/** No member of a combination applies to the input. */
export class NoStrategyError
  extends /* @__PURE__ */ defineError("NoStrategyError", {
    scope: "muster",
    stack: false,
    message: ({ strategy, unknownTag = "this input" }: NoStrategy) =>
      `No member of "${strategy}" applies to ${unknownTag}`,
    help: ({ declined }) => {
      const needs = declined
        .slice(0, SHOWN)
        .map(({ name, reason }) => `"${name}" needs: ${reason}`);
      if (declined.length > SHOWN) needs.push(`and ${declined.length - SHOWN} more`);
      return `${needs.join("; ") || "Give it at least one member"}.`;
    },
  }) {}
