export const MB = 1024 * 1024;

/** In bytes. */
export const LIMITS = { request: 100 * MB, jsonDocument: 100 * MB, record: 10 * MB } as const;

/** How many errors a report lists unless told otherwise. The rest are only counted. */
export const MAX_ERRORS = 1000;

export function describeSize(bytes: number): string {
  return bytes % MB === 0 ? `${bytes / MB} MB` : `${bytes} bytes`;
}
