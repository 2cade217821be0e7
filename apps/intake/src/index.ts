export { constraints } from "./contracts/constraint.js";
export type { Constraint } from "./contracts/constraint.js";
export { fieldTypes } from "./contracts/field-type.js";
export type { FieldType } from "./contracts/field-type.js";
export { formats } from "./contracts/format.js";
export type { Format, Row, Source } from "./contracts/format.js";
