import { readFile } from "node:fs/promises";
import { defineHost, envLayer, type Config } from "@muster/registry";
import { fileLayer } from "@muster/registry/node";
import { yamlLayer } from "@muster/registry/yaml";
import { attempt } from "@muster/result";
import { parseDocument } from "yaml";

/** The file, and above it the variables. */
export async function configOf(path?: string, expandEnv = false, strict = false): Promise<Config> {
  const variables = envLayer("COURIER", process.env, { readFile });
  if (path === undefined) return variables;
  const isJson = /\.json$/i.test(path);
  const isYaml = !isJson || (!strict && (await isOnlyYaml(path)));
  if (isJson && isYaml) console.error(`Warning: ${path} is not valid JSON, so it is read as YAML.`);
  return [(isYaml ? yamlLayer : fileLayer)(path, expandEnv ? { env: process.env } : {}), variables];
}

async function isOnlyYaml(path: string): Promise<boolean> {
  let text = "{}"; // An empty host reads the file, in any encoding. The real one reports a failure.
  const config = fileLayer(path, { parse: (read) => (text = read) });
  await defineHost("reader").check({ config }).unwrapOr([]);
  return attempt(() => void JSON.parse(text)).isErr() && !parseDocument(text).errors.length;
}
