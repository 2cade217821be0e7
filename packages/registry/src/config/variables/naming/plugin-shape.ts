import { contenders } from "../../../keys/clash.js";
import type { Plugins } from "../../draft.js";
import { definitionShapeOf } from "./definition-shape.js";
import { jsonSchemaShapeOf, toJsonSchema } from "./json-schema.js";
import type { Shape } from "./shape.js";

/** The shape of a plugin's options. It knows no keys if the schema has no way to list them. */
export function shapeOfPlugin({ claims }: Plugins, plugin: string): Shape {
  const schema = contenders(claims.get(plugin) ?? [])[0]?.schema;
  const vendor = schema?.["~standard"].vendor;
  const json = vendor === "valibot" ? undefined : toJsonSchema(schema);
  const hasDefinition = vendor === "valibot" || vendor === "zod";
  return !json && hasDefinition ? definitionShapeOf([schema]) : jsonSchemaShapeOf([json], json);
}
