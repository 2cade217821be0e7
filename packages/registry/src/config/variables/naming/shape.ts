/** What a plugin's schema says of one place in its options, in any branch of a union. */
export interface Shape {
  readonly keys: readonly string[];
  /** Whether any key is allowed here, and none is listed. */
  readonly isRecord: boolean;
  at(key: string | number): Shape;
}
