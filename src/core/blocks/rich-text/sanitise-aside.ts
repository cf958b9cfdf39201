import { Problem } from '../../../platform/http/problem.js';
import { JobThread } from '../../../platform/threads/job-thread.js';
import type { ElementAllowance } from './parse-html.js';
import { type Sanitised, sanitiseHtml } from './sanitise.js';
import type { SanitiseJob, SanitiseResult } from './sanitise.worker.js';

/** Sanitising the densest rich text of this length takes about 40 ms. */
const SHORT_HTML = 16_000;

const thread = new JobThread<SanitiseJob, SanitiseResult>('core/blocks/rich-text/sanitise.worker.js');

/** As sanitiseHtml, but long text goes to another thread. */
export async function sanitiseAside(html: string, allowance: ElementAllowance): Promise<Sanitised> {
  if (html.length <= SHORT_HTML) return sanitiseHtml(html, allowance);
  const result = await thread.run({ html, used: allowance.used });
  if ('refusal' in result) throw Problem.of('invalid-html', result.refusal);
  allowance.used = result.used;
  return result;
}
