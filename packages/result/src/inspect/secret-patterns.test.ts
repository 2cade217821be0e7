import { describe, expect, test } from "vitest";
import { maskText } from "./mask-text.js";

const TOKEN = "ghp_0123456789abcdefghijABCDEFGHIJ";

// What must be masked stands between « and ». Every other character must stay.
const KINDS: Record<string, string[]> = {
  "a scheme and its credential": [
    "Authorization=«Bearer a.b-c» user=ann",
    "GET /?authorization=«Basic YTpi==»&page=2",
    "auth=«Token abc» was sent",
    "Proxy-Authorization=«Negotiate YII»",
    'Authorization=«Digest username="a", response="b"»',
    "Authorization=«AWS4-HMAC-SHA256 Credential=a, Signature=b»",
    "Sent Authorization: «Bearer abc» to the server",
    "The Authorization: header was not sent",
  ],
  "a password in a connection string": [
    "Password=«my secret»;",
    "Server=db;Password=«my old secret»;User Id=app",
    "Server=db; Pwd = «a b&c»; Encrypt=true",
    "Server=db;Password=«my secret»",
    'Cannot open "Server=db;Password=«my secret»" today',
    "Client Secret=«it's mine»;",
    "password=«it's» user=app",
    "password=«pw» user=app; retrying",
    "token=«abc» has expired; sign in again",
  ],
  "a password in a URL": [
    "postgres://a:«1''X»@db",
    `postgres://a:«12"!X»@db`,
    "postgres://a:«1'#X»@db/app",
    "docker://ci:«pw»@registry/app:1@sha256:ab12",
    'Tried "http://host:8080". Wrote to ann@example.test',
    "{'http://host:8080':'ann@example.test'}",
    "docker://node:20@sha256:ab12",
    "docker://node:20-alpine@sha256:…",
    "oci://a-very-long-name-of-an-image@sha512:ab12",
  ],
  "a token in the place of a URL's user": [
    `git clone https://«${TOKEN}»@github.test/a/b.git`,
    `https://«${TOKEN}»:«x-oauth-basic»@github.test`,
    `https://«${TOKEN}»:@api.test`,
    "https://«0123456789abcdef0123456789abcdef»@o1.ingest.test/2",
    "ssh://git@github.test/a/b.git",
    "postgres://a_rather_long_user_name:«pw»@db",
    "https://a-long-name.of.some-host.test/@scope/name",
  ],
  "a property of an object": [
    "{ password: '«X»' }",
    '{ user: "ann", apiKey: "«a\\"b»", port: 1 }',
    "{\n  user: 'ann',\n  token: `«it's \"x\"»`\n}",
    "{ 'x-api-key': '«X»' }",
    "Map(1) { 'password' => '«X»' }",
    '{"password" : "«X»"}',
    '{\n  "password":\n    "«X»"\n}',
    '{"otp":«123456»,"port":5432}',
    '{"set-cookie":["«a=1; Path=/", "b=[2]»"],"vary":["accept"]}',
    "{ 'set-cookie': [ '«a=1»' ], age: '1' }",
    "{ hasPassword: true, token: undefined, tokenCount: 5 }",
    '2 errors: auth: "auth" is not registered; password: "abc" is too short',
    "Unexpected token: '}'",
    'Plugin "auth": 2 errors',
  ],
  "JSON inside a JSON string": [
    String.raw`{"body":"{\"password\":\"«X»\",\"user\":\"ann\"}"}`,
    String.raw`"{\"token\": \"«a\\\"b»\"}"`,
    String.raw`"{\"a\":\"{\\\"secret\\\":\\\"«X»\\\"}\"}"`,
    String.raw`"{\"set-cookie\":[\"«X»\"],\"a\":1}"`,
    String.raw`"password=\"«a b»\" user=ann"`,
  ],
  "a command line": [
    'curl -H "Authorization: «Bearer X»" -H "Accept: */*" https://a.test',
    `curl --header 'Cookie: «a="1"; b=2»' https://a.test`,
    'curl -H"Private-Token:«X»" -s',
    "curl -H Authorization: «Bearer X» -H X-Api-Key: «X» https://a.test",
    '["-H","X-Api-Key: «X»","-s"]',
    "mysql --password «X» --host db",
    '--api-key "«a b»" --verbose',
    "curl -u a:«X» https://a.test",
    'curl --user "ann@a.test:«a b»" -s',
    "curl --user=:«X»",
    "mysql --password --host db",
    "docker login --password-stdin registry",
    "serve --no-auth public",
    "--password is required",
    "Use --token to sign in, or pass --password or --api-key and retry",
    "Missing --token argument",
    "Usage: login --password <value> --token [value]",
    "docker run -u 1000:1000 app",
    "redis-cli -u redis://cache:6379",
    "git push -u origin main:main",
    "date -u +%H:%M",
  ],
  "a signed URL": [
    "https://a.test/b?sig=«a%2Bb»&se=2030",
    "https://a.test/b?Expires=1&Signature=«X»",
    "https://a.test/b?X-Amz-Signature=«X»&X-Amz-Date=1",
    "https://a.test/b?a=1&amp;X-Goog-Signature=«X»",
    "Killed with sig=9, signature=(a, b)",
    "https://a.test/?design=flat&signal=1",
  ],
  "the values bound to a query": [
    "Failed query: insert into users values ($1, $2)\nparams: «ann,X»",
    "Failed query: select\n  $1\nparams: «two\nlines»\n    at query (/a.js:1:1)",
    "Failing row contains «(1, null, X).»",
    "Key (api_key)=«(X) already exists.»",
    "Key (email)=(ann@a.test) already exists.",
    "Failed query: select 1\nparams: ",
    "query: Required\nparams: Invalid input",
  ],
  "a value that mongoose rejected": [
    "Path `password` (`«a, b»`, length 4) is shorter than the minimum allowed length (12).",
    "Path `user.password` (`«X»`) is longer than the maximum allowed length (1).",
    "failed: token: Path `token` is invalid («a)b»)., name: Path `name` is invalid (x).",
    "Validator failed for path `secret` with value `«X»`",
    'Cast to Number failed for value "«X»" (type string) at path "otp"',
    'Cast to Number failed for value "x" (type string) at path "age"',
    "Path `password` is required.",
  ],
  "a line that begins with a name": [
    "api-key: «abc»",
    "Private-Token: «glpat-1a»",
    "client-secret: «a1b2c3 (rejected)»",
    "service-auth: «Bearer abc»",
    "X-Auth-Token: «two words»",
    "Set-Cookie: «a b»",
    "user-auth: could not connect",
    "user-auth: 401 Unauthorized",
    "user-auth: Error: timed out",
    "reset-password: link has expired",
    "Started\nrefresh-token: can't be renewed",
  ],
  "a parser's complaint": [
    "Unexpected token = in JSON at position 3",
    "SyntaxError: unexpected token = at line 1",
    "Unexpected token '=', \"a=b\" is not valid JSON",
    "aws_secret_access_key = «X»",
    "Unexpected token=«X»",
  ],
};

describe.each(Object.entries(KINDS))("%s", (_, texts) => {
  test.each(texts)("%j loses only what is marked", (marked) => {
    const masked = marked.replace(/«.*?»/gs, "[Redacted]");
    expect(maskText(marked.replace(/[«»]/g, ""))).toBe(masked);
    expect(maskText(masked)).toBe(masked);
  });
});

test.each([
  "see https://ZZZZZZZZZZZZZZZZZZZZZZZZ@host/a",
  "see Server=db;Password=Z Z;",
  'see {"set-cookie":["Z","Z"]}',
  'see value: for value "Z" (type string) at path "otp"',
])("clipping %j at any length leaves no part of its secret", (text) => {
  for (let length = 1; length <= text.length; length++) {
    expect(maskText(text, length)).not.toContain("Z");
  }
});
