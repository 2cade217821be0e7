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

export class Unauthorized extends defineError("Unauthorized", {
  scope: "courier",
  status: 401,
  message: "The bearer token is missing or wrong",
}) {}

export class NotUtf8 extends defineError("NotUtf8", {
  scope: "courier",
  status: 400,
  message: "The body is not valid UTF-8",
}) {}

export class Stopping extends defineError("Stopping", {
  scope: "courier",
  status: 503,
  message: "The service is stopping, and did nothing with this request",
}) {}
