/** `record[key] = value`, except that `__proto__` and other inherited names are only keys. */
export function setOwn(record: object, key: PropertyKey, value: unknown): void {
  if (key in record) {
    Object.defineProperty(record, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  } else {
    // Assignment is several times faster, and safe where no setter can be inherited.
    (record as Record<PropertyKey, unknown>)[key] = value;
  }
}

/** True of object literals and prototype-less objects, from any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
