import { safely } from "@muster/internal";
import { read, readText } from "./read.js";

// HTTP clients keep these details in object fields, beside headers and bodies that must not be
// logged. So each detail is read from its known place, and the objects are never copied.

const FIELDS_WITH_DETAILS = ["response", "$metadata", "headers", "config", "options"];

/** Whether the functions below could find anything that is not a field of the error already. */
export function isFromHttpClient(error: unknown): boolean {
  return FIELDS_WITH_DETAILS.some((key) => read(error, key));
}

/** The status of the response that an HTTP client's error is about. */
export function httpStatusOf(error: unknown): number | undefined {
  const response = read(error, "response");
  return [
    read(error, "status"),
    read(error, "statusCode"),
    read(response, "status"),
    read(response, "statusCode"),
    read(read(error, "$metadata"), "httpStatusCode"),
  ].find((status): status is number => typeof status === "number" && status >= 100 && status < 600);
}

const REQUEST_ID_HEADERS = ["x-request-id", "request-id", "x-amz-request-id", "x-amzn-requestid"];

/** The id that the server gave the request, or "". */
export function requestIdOf(error: unknown): string {
  const headers = read(read(error, "response"), "headers") ?? read(error, "headers");
  const ids = REQUEST_ID_HEADERS.map((name) => readText(headers, name));
  return readText(read(error, "$metadata"), "requestId") || (ids.find(Boolean) ?? "");
}

/** The method and URL of the request, if the error has both. The URL is not masked yet. */
export function requestOf(error: unknown): { method: string; url: string } | undefined {
  // axios has `config`, and got has `options`. The AWS SDK has only Node's own request.
  const options = read(error, "config") ?? read(error, "options");
  const sent = read(read(read(error, "$response"), "body"), "req");
  const method = readText(options ?? sent, "method").toUpperCase();
  const url = method && (options ? urlInOptions(options) : urlOfNodeRequest(sent));
  return url ? { method, url } : undefined;
}

function urlInOptions(options: unknown): string {
  const url = readText(options, "url") || readText(read(options, "url"), "href");
  const base = readText(options, "baseURL");
  if (!base || /^(\w+:)?\/\//.test(url)) return url;
  return url ? `${base.replace(/\/$/, "")}/${url.replace(/^\//, "")}` : base;
}

function urlOfNodeRequest(request: unknown): string {
  // The `host` property lacks the port.
  const host = safely(() => (request as { getHeader(name: string): string }).getHeader("host"));
  return host ? `${readText(request, "protocol")}//${host}${readText(request, "path")}` : "";
}
