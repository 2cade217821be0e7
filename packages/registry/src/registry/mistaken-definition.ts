import type { AsyncDefinition, Definition, Factory, Made, TransientDetails } from "./definition.js";

/**
 * The parameter of the last overload of `register` and `defineEntry`. Only a wrong call gets that
 * far, and of four overloads the compiler explains just the last. So this type decides what the
 * user reads. It picks the form that `Given` was meant to have, and the compiler names the difference.
 */
export type MistakenDefinition<Given, Product, Schema, Context> = [Given] extends [never]
  ? Given // The compiler infers `Given` from this branch.
  : Given extends Returning<Promised>
    ? Returning<UseCreateAsync>
    : Given extends { create: Returning<Promised> }
      ? AnyDetails<Schema> & { create: UseCreateAsync }
      : Given extends Returning<unknown>
        ? Factory<Made<Product>, undefined, Context>
        : Given extends { createAsync: object }
          ? AsyncDefinition<Made<Product>, Schema, Context>
          : Given extends object
            ? Definition<Made<Product>, Schema, Context>
            : Given extends null // The default, which stands until the compiler has inferred it.
              ? | Definition<Made<Product>, Schema, Context>
                | AsyncDefinition<Made<Product>, Schema, Context>
                | Factory<Made<Product>, undefined, Context>
              : Factory<Made<Product>, undefined, Context>; // What `Parameters` sees.

/** Built from an exported interface, because a user's declaration files must be able to name it. */
type AnyDetails<Schema> = Omit<TransientDetails<Schema>, "singleton"> & { singleton?: boolean };

type Returning<Value> = (...args: never) => Value;

type Promised = { then: unknown };

/** The compiler's message starts with the name of this missing property. */
type UseCreateAsync = {
  "Declare an async factory as createAsync, not as create": never;
  // Without a call signature, it does not say which property a function lacks.
  (...args: never): unknown;
};
