import { safely, swapStackLimit } from "@muster/internal";

/** Where something was registered: a description, or a stack that is read only when asked for. */
export type Source = string | { stack?: unknown };

/** The end of a frame from V8 (`at f (file:1:2)`, `at file:1:2`), Firefox or Safari (`f@file:1:2`). */
const FRAME = /^(?:\s*at (?:async )?(?:[^(/\\\n]*\()?|[^@\s]*@)(.+:\d+):\d+\)?$/m;

/** Records who called `callee`. Formatting a stack costs far more than capturing it, so that is done later. */
export function captureSource(callee: (...args: never[]) => unknown): Source {
  const source = {};
  // One extra frame, for a native caller such as `forEach`, which has no file.
  const limit = swapStackLimit(2);
  (Error as Partial<ErrorConstructor>).captureStackTrace?.(source, callee);
  swapStackLimit(limit);
  return source;
}

/** The file and line, such as `/app/formats/csv.js:4`. */
export function describeSource(source: Source): string {
  if (typeof source === "string") return source;
  // Reading a stack runs `Error.prepareStackTrace`, which anyone may have replaced.
  const place = safely(() => FRAME.exec(String(source.stack))?.[1]) ?? "unknown";
  const path = /^file:\/\/(?:\/(?=\w:))?(.*)/.exec(place)?.[1];
  return path === undefined ? place : (safely(() => decodeURIComponent(path)) ?? "unknown");
}

/** The file alone, if it is known, without the `?t=…` that a dev server adds to each new version. */
export function fileOf(source: Source): string | undefined {
  const place = describeSource(source);
  return place === "unknown" ? undefined : place.replace(/(?:\?[^/\\]*)?:\d+$/, "");
}
