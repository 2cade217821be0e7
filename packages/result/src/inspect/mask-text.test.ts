import { expect, test } from "vitest";
import { maskText } from "./mask-text.js";

test.each([
  ["postgres://app:«pw»@db/app"],
  ["postgres://app:«pw#1»@db/app"],
  ["postgres://app:«p@s/s?w:rd»@db:5432/app"],
  ["postgres://app:«two words#»@db/app"],
  ["redis://:«12345»@cache"],
  ["smtp://ann@example.test:«1a/b»@mail"],
  ["https://ci:«pw»@packages.test/@scope/name"],
  ["https://ci:«pw»@host/users/ann@example.test"],
  ["https://ci:«pw»@host/find?mail=a@b.test"],
  ['["a://u:«one»@h","b://u:«two»@h"]'],
  ["http://proxy:8080/?next=amqp://u:«pw»@queue"],
  ["postgres://db/app?user=app&password=«pw»&ssl=true"],
  ["Server=db;User Id=app;Pwd=«pw»;"],
  ["GET / HTTP/1.1\r\nHost: a\r\nAuthorization: «Bearer t»\r\nToken: «t»\r\n\r\n"],
  ["accept: */*\nx-api-key: «k»\ncookie: «a=1; b=2»"],
  ["http://host:8080/users/ann@example.test"],
  ["http://[::1]:80/a@b"],
  ["Tried http://host:8080, then wrote to ann@example.test"],
  ["http://host: refused for ann@example.test"],
  ["at run (file:///C:/app/node_modules/@scope/a.js:1:2)"],
  ["Authorization: is required"],
  ["x-api-key: Required\nCookie: Must not be empty."],
  ["Authorization: «Bearer missing»\nx-api-key: «notary»\ncookie: «no=1»"],
  ["host=db password=«pw» user=app"],
  ["Password=«pw»; Pwd=«pw»"],
  ["https://app.test/#access_token=«t»&state=1"],
  ["postgres://app:«12'ab»@db"],
  [`Server=db;Password='«a;''b c»';Pwd="«d»";Secret=«{e;f}»; Token = «g»`],
  ['next="/a?user[password]=«pw»" --api-key=«k» DB_PASSWORD=«pw»'],
  ['{"user":"ann","password":"«a\\"b»","more":{"token": "«t»"},"auth":null}'],
  ["http://host:8080?email=ann@example.test"],
  ["password= user=app, if (token === undefined)"],
  ['["http://host:8080","ann@example.test"]'],
  ["email: Required\npassword: Too short"],
])("%j loses only what is marked", (marked) => {
  const masked = marked.replace(/«.*?»/g, "[Redacted]");
  expect(maskText(marked.replace(/[«»]/g, ""))).toBe(masked);
  expect(maskText(masked)).toBe(masked);
});

test("a cut, wherever it falls, leaves no part of a password", () => {
  const text = "see postgres://app:77@Z7#Z@db/app for more";
  for (let length = 1; length <= text.length; length++) {
    expect(maskText(text, length)).not.toMatch(/[7Z]/);
  }
});

test.each([
  "a://b:",
  "a://b:c ",
  "://",
  "a://b:@",
  "a://b:@h/=",
  "?a",
  "-a",
  "a-",
  " ",
  "1",
  "&pwd='",
  "&pwd={",
  " a = ",
  "Failed query: ",
  ";pwd=a ",
  "\\",
  '{token:["',
  '-H "a-token:',
  " -u a:",
  "path `pwd` (`",
  'for value "',
])("gets through 100,000 times %j", (part) => {
  // A pattern that went back over this text would take minutes.
  expect(maskText(`a://b:${part.repeat(100_000)}`, Infinity)).toMatch(/^a:\/\/b:/);
});
