import { childrenOf, contains, type Node } from './ast.ts';

export interface Risk {
  readonly safeLength: number;
  readonly exponential: boolean;
}

const STEP_BUDGET = 5e6;

function isLoop(node: Node): boolean {
  return node.kind === 'repeat' && node.max > 1;
}

function countLoops(node: Node): number {
  return childrenOf(node).reduce((sum, child) => sum + countLoops(child), isLoop(node) ? 1 : 0);
}

/** Takes every loop for one more degree of backtracking, and a choice inside a loop for exponential. */
export function assessRisk(root: Node): Risk {
  const varies = (node: Node): boolean => node.kind === 'repeat' || node.kind === 'choice';
  const exponential = contains(root, (node) => isLoop(node) && childrenOf(node).some((body) => contains(body, varies)));
  return { exponential, safeLength: exponential ? 16 : Math.floor(STEP_BUDGET ** (1 / (countLoops(root) + 1))) };
}
