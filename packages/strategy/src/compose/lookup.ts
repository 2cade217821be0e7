import { expectName, ignoreRejection, isResult, misuse, suggester } from "@muster/internal";
import { UnexpectedError, type Path } from "@muster/result";
import { err, type Result } from "neverthrow";
import { quote } from "../combine/quote.js";
import { nodeOf } from "../define/node.js";
import { standIn, type Mistakes } from "./mistakes.js";
import type { Untyped } from "./protect.js";

/** Gives the member of that name, or records why there is none. */
export type Lookup = (name: string, path: Path, mistakes: Mistakes) => Untyped | undefined;

/** How many of the members an unknown name's help lists. */
const SHOWN = 10;

/** Reads `compose`'s second argument. Throws a TypeError if that is malformed. */
export function lookupIn(members: unknown): Lookup {
  if (typeof members === "function") return askOnce(members as (name: string) => unknown);
  if (Array.isArray(members)) {
    members.forEach((name, index) => expectName(`members[${index}]`, name));
    const unbuilt = standIn();
    return among(new Map(members.map((name: string) => [name, unbuilt])));
  }
  // A Map would be read as an empty record.
  if (typeof members !== "object" || !members || Symbol.iterator in members) {
    throw misuse("members", "a record of strategies, a function or an array of names", members);
  }
  const entries = Object.entries(members as Record<string, Untyped>);
  for (const [name, member] of entries) nodeOf(`members.${name}`, member);
  return among(new Map(entries));
}

function among(members: ReadonlyMap<string, Untyped>): Lookup {
  const names = [...members.keys()];
  const nearestTo = suggester(names);
  const listed = names.slice(0, SHOWN).map(quote);
  if (names.length > SHOWN) listed.push(`and ${names.length - SHOWN} more`);
  const help = names.length > 0 ? `Members: ${listed.join(", ")}.` : "There are no members.";

  return (name, path, mistakes) => {
    const member = members.get(name);
    if (member) return member;
    const [nearest] = nearestTo(name);
    const advice = nearest === undefined ? "" : `. Did you mean ${quote(nearest)}?`;
    mistakes.add(path, `No member is called ${quote(name)}${advice}`, { help });
    return undefined;
  };
}

/** A name that stands twice in a spec is one strategy, as it would be in a record. */
function askOnce(create: (name: string) => unknown): Lookup {
  const answers = new Map<string, Result<unknown, unknown>>();
  return (name, path, mistakes) => {
    const answer = answers.get(name) ?? ask(create, name);
    answers.set(name, answer);
    if (answer.isOk()) return answer.value as Untyped;
    mistakes.failures.push({ path, error: answer.error });
    return undefined;
  };
}

function ask(create: (name: string) => unknown, name: string): Result<unknown, unknown> {
  try {
    const answer = create(name);
    if (!isResult(answer)) {
      ignoreRejection(answer);
      throw misuse(`what members returns for ${quote(name)}`, "a Result, at once", answer);
    }
    if (answer.isOk()) nodeOf(`the member ${quote(name)}`, answer.value);
    return answer;
  } catch (cause) {
    return err(new UnexpectedError({ cause }));
  }
}
