import { z } from 'zod';
import { escapeHtml, listNames, MEDIA_FOLDER, withResponsiveImages } from '../../../engine/index.js';
import { Problem } from '../../../platform/http/problem.js';
import { JobThread } from '../../../platform/threads/job-thread.js';
import { defineBlockType } from '../block-type.js';
import { liveLinkMoves, type Rewrite } from '../links.js';
import { textOfHtml } from '../plain-text.js';
import type { ElementAllowance } from '../rich-text/parse-html.js';
import { type Sanitised, sanitiseHtml } from '../rich-text/sanitise.js';
import type { SanitiseJob, SanitiseResult } from '../rich-text/sanitise.worker.js';

export const Html = z
  .string()
  .max(1_000_000)
  .describe('Rich text. It is sanitised when saved, and never compiled.');

/** Sanitised HTML has every attribute in double quotes, and no quote or angle bracket inside one. */
const HREF = /(<a\s(?:[^<>]*?\s)?href=")(\/(?!\/)(?:&#x27;|[^"?#])*)/g;
/** Sanitising the densest rich text of this length takes about 40 ms. */
const SHORT_HTML = 16_000;

const thread = new JobThread<SanitiseJob, SanitiseResult>('core/blocks/rich-text/sanitise.worker.js');

export const html = defineBlockType(z.strictObject({ type: z.literal('html'), html: Html }), {
  render({ html, links }, output) {
    if (links === undefined && !html.includes(MEDIA_FOLDER)) output.html(html);
    else
      output.computed((context) => {
        const moves = liveLinkMoves(links, context);
        return withResponsiveImages(moves === undefined ? html : rewriteHrefs(html, moves), context);
      });
  },
  // Rich text is often one long line.
  diffText: ({ html }) => html.replace(/(<\/(?:p|h\d|li|tr|blockquote|div)>)(?=[^\n])/g, '$1\n'),
  searchText: ({ html }, _library, most) => textOfHtml(html, most),
  async sanitise(block, saving) {
    const { html, removed } = await sanitiseAside(block.html, saving.elements);
    if (removed.length > 0) saving.warn(`Rich text cannot hold ${listNames(removed)}, so that was left out.`);
    return html.trim() === '' && !saving.allowUnfinished ? null : { html };
  },
  rewriteLinks: ({ html }, rewrite) => ({ html: rewriteHrefs(html, rewrite) }),
  html: ({ html }) => html,
});

/** As sanitiseHtml, but long text goes to another thread. */
async function sanitiseAside(html: string, allowance: ElementAllowance): Promise<Sanitised> {
  if (html.length <= SHORT_HTML) return sanitiseHtml(html, allowance);
  const result = await thread.run({ html, used: allowance.used });
  if ('refusal' in result) throw Problem.of('invalid-html', result.refusal);
  allowance.used = result.used;
  return result;
}

function rewriteHrefs(html: string, rewrite: Rewrite): string {
  return html.replace(HREF, (whole, start: string, escaped: string) => {
    const written = escaped.replaceAll('&#x27;', "'").replaceAll('&amp;', '&');
    const path = rewrite(written);
    return path === written ? whole : start + escapeHtml(path);
  });
}
