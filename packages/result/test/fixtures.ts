import { defineError } from "../src/index.js";
import type { Failure } from "../src/index.js";

export class NotFound extends defineError("NotFound", {
  message: (data: { id: string }) => `No user ${data.id}`,
  help: "Check the id.",
  status: 404,
  scope: "users",
}) {}

export class Bad extends defineError("Bad", {
  message: (data: { text: string }) => data.text,
  status: 422,
  stack: false,
}) {}

export class Closed extends defineError("Closed", { message: "The shop is closed" }) {}

export const bad = (text = "Bad") => new Bad({ text });

export const at = <E>(error: E, ...path: (string | number)[]): Failure<E> => ({ path, error });

export function thrownBy(fn: () => unknown): unknown {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error("It did not throw");
}
