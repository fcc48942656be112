/** An upper bound on steps, for a subject of n bytes: `growth`^n times the sum of `terms[k]` × C(n + k, k). */
export interface Cost {
  readonly terms: readonly number[];
  readonly growth: number;
}

const MAX_DEGREE = 32;
const MAX_LENGTH = 2 ** 30;

export const UNBOUNDED: Cost = { terms: [Infinity], growth: 2 };

export function constant(steps: number): Cost {
  return { terms: [steps], growth: 1 };
}

export function sum(...costs: Cost[]): Cost {
  return costs.reduce((a, b) => combine(a, b, (x, y) => x + y));
}

export function larger(a: Cost, b: Cost): Cost {
  return combine(a, b, Math.max);
}

export function times(cost: Cost, factor: number): Cost {
  return { terms: cost.terms.map((term) => term && term * factor), growth: cost.growth };
}

/** The cost of doing something once at every position. With binomial terms that is a shift by one degree. */
export function atEveryPosition(cost: Cost): Cost {
  return cost.terms.length > MAX_DEGREE ? UNBOUNDED : { terms: [0, ...cost.terms], growth: cost.growth };
}

export function stepsAt({ terms, growth }: Cost, length: number): number {
  let steps = 0;
  let binomial = 1;
  for (const [degree, term] of terms.entries()) {
    steps += term * binomial;
    binomial *= (length + degree + 1) / (degree + 1);
  }
  return steps * growth ** length;
}

/** The longest subject that takes no more than `budget` steps, or 0. */
export function longestWithin(cost: Cost, budget: number): number {
  let length = 0;
  for (let stride = MAX_LENGTH / 2; stride >= 1; stride /= 2) {
    if (stepsAt(cost, length + stride) <= budget) length += stride;
  }
  return length;
}

function combine(a: Cost, b: Cost, operation: (x: number, y: number) => number): Cost {
  const longer = a.terms.length > b.terms.length ? a : b;
  return {
    terms: longer.terms.map((_, degree) => operation(a.terms[degree] ?? 0, b.terms[degree] ?? 0)),
    growth: Math.max(a.growth, b.growth),
  };
}
