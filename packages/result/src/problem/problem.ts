/** An RFC 9457 body, to be sent as `application/problem+json`. */
export interface Problem {
  /** Always `about:blank`. Use `code` to tell errors apart. */
  type: "about:blank";
  /** The standard phrase for the status, such as `Not Found`. */
  title: string;
  /** The HTTP status, from 400 to 599. */
  status: number;
  /** A single error's message, or an aggregate's count, such as `2 errors`. */
  detail?: string;
  /** The `instance` option, masked. */
  instance?: string;
  /** A single error's name. */
  code?: string;
  /** A single error's data, if its class has `expose`. */
  data?: unknown;
  /** The errors of an aggregate that may be shown. */
  errors?: ProblemItem[];
  /** How many more there were, counted but not listed. */
  omitted?: number;
}

/** One error of an aggregate. */
export interface ProblemItem {
  /** Its name, or `InternalError` if only `_` in `statuses` covers it. */
  code: string;
  /** Its message, or the phrase for its status if that comes from `statuses`. */
  detail: string;
  /** Its path, as an RFC 6901 pointer in URI fragment form: `#/rows/3/age`. */
  pointer: string;
  /** Its data, if its class has `expose`. */
  data?: unknown;
}
