import { defineHost, type Host } from "@muster/registry";

/** The service's parts register with it, and it starts and stops them in the order they need. */
export const host: Host = defineHost("intake");
