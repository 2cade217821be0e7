import { expectTypeOf, test } from "vitest";
import { Closed } from "../../test/fixtures.js";
import type { Bad, NotFound } from "../../test/fixtures.js";
import type { MultiError } from "../index.js";

declare const either: MultiError<Bad | Closed> | MultiError<NotFound | Closed>;

test("a union of MultiErrors, as andThen gives, can be split", () => {
  const [closed, rest] = either.split(Closed.is);
  expectTypeOf(closed).toEqualTypeOf<MultiError<Closed> | undefined>();
  expectTypeOf(rest).toEqualTypeOf<MultiError<Bad | NotFound> | undefined>();
});
