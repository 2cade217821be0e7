import { createRequire } from "node:module";
import { expectKnownKeys, expectName, isPlainObject, safely } from "@muster/internal";
import type { Range } from "semver";
import { LoadError } from "../modules/load-error.js";
import type { Manifest } from "./installed.js";

/** The tool that plugins list in their `peerDependencies`. */
export interface Peer {
  /** The name of the tool's package. */
  name: string;
  /** The version that is running, such as `"2.1.0"`. */
  version: string;
}

/** Captures the release that a version or a prerelease belongs to. */
const VERSION = /^v?(\d+\.\d+\.\d+)(?:[-+][\w.+-]+)?$/;

/** Throws a TypeError unless `peer` has a name and an exact version. */
export function expectPeer(peer: Peer): void {
  expectKnownKeys("peer", peer, ["name", "version"]);
  expectName("peer.name", peer.name);
  expectName("peer.version", peer.version);
  if (!VERSION.test(peer.version)) {
    throw new TypeError(`Expected peer.version to be a version such as 2.1.0, got ${peer.version}`);
  }
}

/** Rejects with a LoadError if the package's range for `peer` leaves the running version out. */
export async function checkPeer(module: string, manifest: Manifest, peer: Peer): Promise<void> {
  const { name, version } = peer;
  const { peerDependencies } = manifest;
  const wanted = isPlainObject(peerDependencies) && peerDependencies[name];
  const release = version.replace(VERSION, "$1");
  if (typeof wanted !== "string" || fitsCaretRange(release, wanted)) return;
  const range = await parseRange(wanted);
  if (!range || range.test(version) || range.test(release)) return;
  const detail = `it needs ${name} ${wanted}, and this is ${version}`;
  const help = `Install a version of it that supports ${name} ${version}, or take it out of the config.`;
  throw new LoadError({ module, reason: "incompatible", detail }, { help });
}

/** Accepts the usual case, such as 2.3.1 for `^2.1.0`. Loading semver for it would double the time to start. */
function fitsCaretRange(release: string, range: string): boolean {
  const [, major, minor] = /^\^([1-9]\d*)\.(\d+)\.0$/.exec(range) ?? [];
  const [ownMajor, ownMinor] = release.split(".");
  return ownMajor === major && Number(ownMinor) >= Number(minor);
}

/** Gives `undefined` for text that is not a range of versions, such as `workspace:^`. */
async function parseRange(text: string): Promise<Range | undefined> {
  // Imported here, so that a program which never checks a range does not load it.
  const SemverRange = await import("semver/classes/range.js").then(
    (module) => module.default,
    // Jest has no `import`, and runs the CommonJS build.
    () => createRequire(__filename)("semver/classes/range.js") as typeof Range,
  );
  return safely(() => new SemverRange(text));
}
