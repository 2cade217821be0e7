import { formatPath, type Failure, type Path, type SerializedNode } from "@muster/result";

/** One error of a tree, as an error tracker lists it. It is masked, because it was serialized. */
export interface Exception {
  /** `undefined` for what is not an Error. */
  readonly name: string | undefined;
  readonly message: string;
  readonly stack: string | undefined;
  /** The whole path, source and file position of a member. A cause has none of its own. */
  readonly path: Path;
  readonly source: string;
  readonly at: Failure["at"];
  /** The index of the exception that holds it, and under which property. */
  readonly parent: { readonly index: number; readonly property: string } | undefined;
  readonly isGroup: boolean;
}

type Place = Pick<Exception, "path" | "source" | "at">;

const NOWHERE: Place = { path: [], source: "", at: undefined };

/** Lists the error, then its cause, then its members, depth first. */
export function flatten(root: SerializedNode): Exception[] {
  const found: Exception[] = [];

  function add(node: SerializedNode, place: Place, parent?: Exception["parent"]): void {
    const members: SerializedNode["failures"] =
      node.failures ?? node.errors?.map((error) => ({ path: [], error }));
    const index = found.length;
    found.push({
      ...(parent?.property === "cause" ? NOWHERE : place),
      name: node.name,
      message: messageOf(node),
      stack: node.stack,
      parent,
      isGroup: members !== undefined,
    });
    if (node.cause) add(node.cause, place, { index, property: "cause" });
    members?.forEach(({ path, source, at, error }, position) => {
      const joined = [place.source, source].filter(Boolean).join(" > ");
      const inner = { path: [...place.path, ...path], source: joined, at: at ?? place.at };
      add(error, inner, { index, property: `errors[${position}]` });
    });
  }

  add(root, NOWHERE);
  return found;
}

/** An Error's message, or any other value as text. */
export function messageOf({ message, value }: SerializedNode): string {
  if (message !== undefined || value === undefined) return String(message);
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** A position in a file, as `shop.yaml:4:13`. Empty if there is none. */
export function formatAt(at: Failure["at"]): string {
  return at ? `${at.file}:${at.line}:${at.column}` : "";
}

/** The prefix that says where an error happened, as in `formatError`: `db.port: [env] `. */
export function placeOf({ path, source, at }: Place): string {
  const labels = [source === at?.file ? "" : source, formatAt(at)].filter(Boolean);
  const prefix = path.length > 0 ? `${formatPath(path)}: ` : "";
  return prefix + labels.map((label) => `[${label}] `).join("");
}
