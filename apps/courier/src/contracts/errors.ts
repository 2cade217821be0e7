import { defineError } from "@muster/result";

/** The message itself was refused, so no retry or other provider would help. The client reads why. */
export class Rejected extends defineError("Rejected", {
  scope: "courier",
  status: 422,
  expose: true,
  stack: false,
  message: (data: { reason: string }) => `Rejected: ${data.reason}`,
}) {}

/** A provider cannot deliver just now. Only the log tells why. */
export class Unavailable extends defineError("Unavailable", {
  scope: "courier",
  stack: false,
  message: (data: { reason: string; retryAfterMs?: number }) => `Unavailable: ${data.reason}`,
}) {}
