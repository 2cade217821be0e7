import { describe } from "../inspect/describe.js";
import type { Path } from "../inspect/failure.js";
import { read } from "../inspect/read.js";
import type { Issue } from "./standard-schema.js";

/** An issue's path, with only strings and numbers in it. */
export function issuePath(issue: Issue): Path {
  const path: (string | number)[] = [];
  for (const segment of issue.path ?? []) {
    const key: unknown = typeof segment === "object" ? read(segment, "key") : segment;
    // A member of valibot's Set has no key, so the Set is the nearest place that has a name.
    if (key == null) break;
    path.push(typeof key === "string" || typeof key === "number" ? key : describe(key));
  }
  return path;
}
