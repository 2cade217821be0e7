import { defineError } from "../errors/define-error.js";

/** An error that a server reported and that matches none of the given classes. See `fromProblem`. */
export class ProblemError
  extends /* @__PURE__ */ defineError("ProblemError", {
    scope: "muster",
    message: (data: { status: number; code?: string; detail: string }) => data.detail,
    stack: false,
  })
{
  /** The URI by which the server names this kind of problem, unless that is `about:blank`. */
  declare readonly type?: string;
}
