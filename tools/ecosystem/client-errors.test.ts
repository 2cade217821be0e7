// The errors that real HTTP clients throw, against a server on the loopback interface.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { GetObjectCommand, HeadObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { attemptAsync, findError, formatError, serializeError } from "@muster/result";
import axios from "axios";
import got from "got";
import Stripe from "stripe";
import { Agent, interceptors, request } from "undici";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";

// Everything that must stay out of a log holds this word.
const PRIVATE = "private";

const server = createServer(({ url = "", socket }, response) => {
  if (/drop|charges/.test(url)) return void socket.destroy();
  const id = url.startsWith("/files") ? "x-amz-request-id" : "x-request-id";
  response.setHeader("content-type", "text/plain");
  response.writeHead(403, { [id]: "id-7", "request-id": "id-7", "x-note": PRIVATE });
  response.end(
    url.startsWith("/files")
      ? "<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>"
      : JSON.stringify({ error: { code: "plan_expired", message: "Refused" }, note: PRIVATE }),
  );
});
await once(server.listen(0, "127.0.0.1"), "listening");
afterAll(() => {
  server.closeAllConnections();
  server.close();
});
const { port } = server.address() as AddressInfo;
const origin = `http://127.0.0.1:${port}`;
const headers = { "x-note": PRIVATE };

/** What a service would log of a call that throws. */
async function logged(call: () => Promise<unknown>) {
  const error = (await attemptAsync(call))._unsafeUnwrapErr();
  const json = serializeError(error, { stack: false });
  const text = formatError(error);
  expect(JSON.stringify(json) + text).not.toContain(PRIVATE);
  return { error, text, fields: json.cause?.fields };
}

describe("the AWS SDK", () => {
  const s3 = new S3Client({
    endpoint: origin,
    region: "eu-west-1",
    forcePathStyle: true,
    defaultsMode: "standard",
    maxAttempts: 1,
    credentials: { accessKeyId: PRIVATE, secretAccessKey: PRIVATE },
  });
  afterAll(() => s3.destroy());
  const file = { Bucket: "files", Key: "a.txt" };

  test("a response without a body still has its status and request id", async () => {
    const { text, fields } = await logged(() => s3.send(new HeadObjectCommand(file)));
    expect(text).toBe("Unexpected error: UnknownError (status 403)");
    const url = `${origin}/files/a.txt`;
    expect(fields).toMatchObject({ status: 403, requestId: "id-7", method: "HEAD", url });
  });

  test("a response with a body has its code too", async () => {
    const { fields } = await logged(() => s3.send(new GetObjectCommand(file)));
    expect(fields).toMatchObject({ Code: "AccessDenied", status: 403, method: "GET" });
  });
});

describe("axios", () => {
  const client = axios.create({ baseURL: `${origin}/v1/`, proxy: false, headers });

  test("a refusal has its status, request id, method and masked URL", async () => {
    const { text, fields } = await logged(() => client.post(`/ship?token=${PRIVATE}`, PRIVATE));
    expect(text).toBe("Unexpected error: Request failed with status code 403 (ERR_BAD_REQUEST)");
    const url = `${origin}/v1/ship?token=[Redacted]`;
    expect(fields).toMatchObject({ status: 403, requestId: "id-7", method: "POST", url });
  });

  test("a lost connection has its code, method and URL", async () => {
    const { text, fields } = await logged(() => client.get(`${origin}/drop`));
    expect(text).toContain("socket hang up (ECONNRESET)");
    expect(fields).toMatchObject({ method: "GET", url: `${origin}/drop` });
    expect(fields).not.toHaveProperty("status");
  });
});

test("got: a refusal has its status, request id, method and masked URL", async () => {
  const options = { headers, body: PRIVATE, retry: { limit: 0 } };
  const address = `http://ann:${PRIVATE}@127.0.0.1:${port}/ship?sig=${PRIVATE}`;
  const { text, fields } = await logged(() => got.put(address, options));
  expect(text).toMatch(/^Unexpected error: .* 403 .* \(ERR_NON_2XX_3XX_RESPONSE\)$/m);
  expect(fields).toMatchObject({ status: 403, requestId: "id-7", method: "PUT" });
  expect(fields?.url).toContain(`127.0.0.1:${port}/ship?sig=[Redacted]`);
});

test("undici: a refusal has its status and request id, which is all that it knows", async () => {
  const agent = new Agent();
  onTestFinished(() => agent.destroy());
  const dispatcher = agent.compose(interceptors.responseError());
  const { text, fields } = await logged(() => request(`${origin}/ship`, { dispatcher, headers }));
  expect(text).toBe("Unexpected error: Response Error (UND_ERR_RESPONSE, status 403)");
  expect(fields).toEqual({ statusCode: 403, requestId: "id-7" });
});

describe("Stripe", () => {
  const stripe = new Stripe(`sk_test_${PRIVATE}`, {
    host: "127.0.0.1",
    port,
    protocol: "http",
    maxNetworkRetries: 0,
    telemetry: false,
  });

  test("the reason for a lost connection is shown, written and found", async () => {
    const { error, text, fields } = await logged(() => stripe.charges.create({ amount: 1 }));
    expect(text).toMatch(/connection to Stripe.*\ndetail: socket hang up \(ECONNRESET\)$/);
    expect(fields).toMatchObject({ detail: { message: "socket hang up", code: "ECONNRESET" } });
    const isReset = (found: unknown) => (found as { code?: string }).code === "ECONNRESET";
    expect(findError(error, isReset)).toHaveProperty("message", "socket hang up");
  });

  test("a refusal shows its code and status", async () => {
    const { text, fields } = await logged(() => stripe.customers.create({ name: PRIVATE }));
    expect(text).toMatch(/Refused \(plan_expired, status 403\)$/);
    expect(fields).toMatchObject({ statusCode: 403, requestId: "id-7" });
  });
});
