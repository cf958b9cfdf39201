import { Problem } from './problem.js';

/** The refusal that `attempt` ends in, if it ends in one. Any other error passes through. */
export function problemOf(attempt: () => unknown): Problem | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    const problem = Problem.from(error);
    if (problem === undefined) throw error;
    return problem;
  }
}
