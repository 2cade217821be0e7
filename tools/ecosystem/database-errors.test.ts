// The errors that real database libraries and VError throw. Servers are on the loopback interface.
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { inspect } from "node:util";
import { PGlite } from "@electric-sql/pglite";
import {
  attemptAsync,
  deserializeError,
  failuresOf,
  findError,
  formatError,
  MultiError,
  serializeError,
} from "@muster/result";
import { pgTable, text } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/pglite";
import mongoose from "mongoose";
import { createConnection } from "mysql2/promise";
import { DataTypes, Sequelize } from "sequelize";
import VError from "verror";
import { describe, expect, onTestFinished, test } from "vitest";

const PASSWORD = "Zq9-pw";

/** Everything that we write of a call that throws, which must not hold the password. */
async function outputsOf(call: () => Promise<unknown>) {
  const error = (await attemptAsync(call))._unsafeUnwrapErr();
  const json = serializeError(error);
  const multi = MultiError.from([error.cause]);
  const texts = [formatError(error, { stack: true }), error.stack, inspect(error), multi?.stack];
  expect(JSON.stringify([json, multi, texts])).not.toContain(PASSWORD);
  return { error, text: formatError(error), node: json.cause };
}

/** Speaks enough of MySQL's protocol to accept any login and to refuse every query. */
async function refusingMysql() {
  const packet = (sequence: number, body: string) =>
    Buffer.concat([Buffer.from([body.length, 0, 0, sequence]), Buffer.from(body, "latin1")]);
  // Protocol 10, a version, a connection id, a salt, and the flags of protocol 4.1.
  const greeting = `\n8.0.0\0\x01\0\0\0saltsalt\0\0\x82\x21\x02\0${"\0".repeat(13)}saltsaltsalt\0`;
  const server = createServer((socket) => {
    socket.on("error", () => undefined).write(packet(0, greeting));
    socket.on("data", ([, , , sequence, command]) => {
      if (sequence === 1) socket.write(packet(2, "\0\0\0\x02\0\0\0"));
      else if (command === 1) socket.end();
      else socket.write(packet(1, "\xff\x7a\x04#42S02Table 'shop.users' doesn't exist"));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { host: "127.0.0.1", port: (server.address() as AddressInfo).port };
}

test("mysql2: the statement with its values is masked, and the reason is kept", async () => {
  const connection = await createConnection({ ...(await refusingMysql()), user: "a" });
  onTestFinished(() => connection.destroy());
  const { text, node } = await outputsOf(() =>
    connection.query("insert into users values (?)", [PASSWORD]),
  );
  expect(text).toBe("Unexpected error: Table 'shop.users' doesn't exist (ER_NO_SUCH_TABLE)");
  expect(node?.fields).toMatchObject({ sql: "[Redacted]", sqlState: "42S02" });
});

describe("drizzle, on PostgreSQL", () => {
  test("the bound values are masked, and the query, frames and reason are kept", async () => {
    const engine = new PGlite();
    onTestFinished(() => engine.close());
    await engine.exec("create table users (email text primary key, name text not null, hash text)");
    const users = pgTable("users", { email: text(), name: text(), hash: text() });
    const insert = (name: string | null) => async () =>
      drizzle(engine)
        .insert(users)
        .values({ email: "a@shop.test", name, hash: `first line\n${PASSWORD}` });
    await insert("Ann")();

    const { text: shown, node } = await outputsOf(insert("Ann"));
    expect(shown).toMatch(/insert into "users".*params: \[Redacted\]\ncaused by: duplicate key/);
    expect(node?.stack).toMatch(/params: \[Redacted\]\n +at /);
    const missing = await outputsOf(insert(null));
    expect(missing.node?.cause?.fields).toMatchObject({ column: "name" });
  }, 60_000);
});

describe("sequelize", () => {
  async function users() {
    const sequelize = new Sequelize({
      ...(await refusingMysql()),
      dialect: "mysql",
      username: "a",
      logging: false,
      // Its types lack these options, without which it sends queries of its own first.
      ...{ keepDefaultTimezone: true, databaseVersion: "8.0.0" },
    });
    onTestFinished(() => sequelize.close());
    const long = () => ({ type: DataTypes.STRING, validate: { len: [12, 99] as const } });
    return sequelize.define("user", { name: long(), password: long() });
  }

  test("a rejected value is masked if its path is a secret's", async () => {
    const User = await users();
    const { node } = await outputsOf(() =>
      User.build({ name: "A", password: PASSWORD }).validate(),
    );
    expect(node?.errors).toMatchObject([
      { value: { path: "name", value: "A" } },
      { value: { path: "password", value: "[Redacted]" } },
    ]);
  });

  test("the driver's error is kept once, without the statement", async () => {
    const User = await users();
    const { node } = await outputsOf(() => User.findAll({ where: { password: PASSWORD } }));
    expect(node?.fields).toEqual({
      sql: "[Redacted]",
      parent: expect.objectContaining({ code: "ER_NO_SUCH_TABLE" }) as unknown,
    });
  });
});

test("mongoose: each failure is under its key, without a secret's value", async () => {
  const fields = {
    name: { type: String, required: true },
    password: { type: String, minlength: 12 },
    token: { type: String, match: /^t/ },
    secret: { type: String, validate: () => false },
    otp: Number,
  };
  const schema = new mongoose.Schema(fields);
  const User = new mongoose.Mongoose().model("User", schema);
  const given = { password: PASSWORD, token: PASSWORD, secret: PASSWORD, otp: PASSWORD };
  const { error, text } = await outputsOf(() => new User(given).validate());

  expect(text).toContain("─ name: Path `name` is required.");
  const revived = deserializeError(serializeError(error.cause));
  for (const invalid of [error.cause, revived]) {
    const paths = failuresOf(invalid).map(({ path }) => path.join());
    expect(paths.sort()).toEqual(["name", "otp", "password", "secret", "token"]);
  }
  const isCast = (found: unknown) => found instanceof mongoose.Error.CastError;
  expect(findError(error, isCast)).toHaveProperty("path", "otp");
});

describe("VError", () => {
  const full = Object.assign(new Error("Disk full"), { code: "ENOSPC" });

  test("a cause is shown, written and found", () => {
    const error = new VError(full, "Could not save");
    expect(formatError(error)).toBe("Could not save: Disk full\ncaused by: Disk full (ENOSPC)");
    expect(serializeError(error).cause).toMatchObject({ code: "ENOSPC" });
    expect(findError(error, (found) => found === full)).toBe(full);
    expect(formatError(new VError("Alone"))).toBe("Alone");
  });

  test("each error of a list is reported once", () => {
    const errors = [full, new Error("Second"), new Error("Third")];
    const list = VError.errorFromList(errors);
    expect(formatError(list).split("\n").slice(1)).toEqual([
      "├─ Disk full (ENOSPC)",
      "├─ Second",
      "└─ Third",
    ]);
    expect(failuresOf(list).map(({ error }) => error)).toEqual(errors);
    const { errors: written, cause, fields } = serializeError(list);
    expect([written?.length, cause, fields?.jse_cause]).toEqual([3, undefined, undefined]);
  });
});
