import { createReadStream } from "node:fs";
import { readlink } from "node:fs/promises";
import { err, ok, type Result } from "neverthrow";
import type { Fault } from "./parsed.js";

const MOST_BYTES = 10_000_000;
const DOCKER_FOLDER = "Docker makes a folder when it is told to mount a file that does not exist.";

/** A file's bytes. They are counted as they come, since a pipe or a device has no known size. */
export async function readBytes(path: string): Promise<Result<Buffer, Fault>> {
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MOST_BYTES) return err({ what: "is larger than 10 MB" });
      chunks.push(chunk);
    }
    return ok(Buffer.concat(chunks));
  } catch (error) {
    const fault = explain((error as NodeJS.ErrnoException).code, path);
    // A link that leads nowhere is a broken mount, which `optional` must not ignore.
    const target = fault.isMissing && (await readlink(path).catch(() => undefined));
    return err(target ? { what: `is a link to "${target}", which was not found` } : fault);
  }
}

function explain(code: string | undefined, path: string): Fault {
  if (code === "ENOENT" || code === "ENOTDIR") {
    return { what: "was not found", help: `There is no ${path}.`, isMissing: true };
  }
  if (code === "EISDIR") return { what: "is a folder", help: DOCKER_FOLDER };
  const isDenied = code === "EACCES" || code === "EPERM";
  return { what: isDenied ? "cannot be read: permission denied" : `cannot be read (${code})` };
}
