import { isAbsolute, relative, sep } from "node:path";

/** The path from a folder to a file as an import would spell it: `./a/b.js` or `../b.js`. */
export function relativeName(folder: string, path: string): string {
  // Cutting off the prefix is many times faster than `relative`, which a thousand files feel.
  const native = path.startsWith(folder + sep)
    ? path.slice(folder.length + 1)
    : relative(folder, path);
  const name = sep === "/" ? native : native.replaceAll(sep, "/");
  return name === ".." || name.startsWith("../") || isAbsolute(native) ? name : `./${name}`;
}
