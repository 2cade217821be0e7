/** A member of a `balance`, with its weight. */
export interface Weighted {
  readonly name: string;
  /** Above 0. */
  readonly weight: number;
  /** How far it is ahead of, or behind, its share of the turns. */
  credit: number;
}

/**
 * Smooth weighted round robin. Each candidate's credit grows by its weight. The one with the most
 * runs, and loses the sum of the weights. So weights of 2 and 1 give a, b, a, and a member that does
 * not apply gains no credit.
 */
export function takeTurn<Candidate extends { readonly member: Weighted }>(
  candidates: readonly [Candidate, ...Candidate[]],
): Candidate {
  let next = candidates[0];
  let total = 0;
  for (const candidate of candidates) {
    const { member } = candidate;
    member.credit += member.weight;
    total += member.weight;
    if (member.credit > next.member.credit) next = candidate;
  }
  next.member.credit -= total;
  return next;
}
