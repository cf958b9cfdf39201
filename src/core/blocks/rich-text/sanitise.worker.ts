import { Problem } from '../../../platform/http/problem.js';
import { answerJobs } from '../../../platform/threads/job-thread.js';
import { ElementAllowance } from './parse-html.js';
import { type Sanitised, sanitiseHtml } from './sanitise.js';

/** `used` counts the elements of the save so far. */
export interface SanitiseJob {
  readonly html: string;
  readonly used: number;
}

export type SanitiseResult = (Sanitised & { readonly used: number }) | { readonly refusal: string };

answerJobs(({ html, used }: SanitiseJob): SanitiseResult => {
  const allowance = new ElementAllowance(used);
  try {
    return { ...sanitiseHtml(html, allowance), used: allowance.used };
  } catch (error) {
    if (error instanceof Problem) return { refusal: error.message };
    throw error;
  }
});
