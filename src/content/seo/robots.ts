import type { Answer } from '../../delivery/http/answer.js';
import type { FileRequest } from '../../delivery/site-files.js';
import { rootOf, toDocument } from './documents.js';

export const ROBOTS_PATH = /^\/robots\.txt$/;

const ALLOW_ALL = 'User-agent: *\nDisallow:';

/** The site's own rules, and the address of the sitemap unless they name one. */
export function robotsOf(file: FileRequest, basePath: string): Answer {
  const rules = file.site.robots.replace(/\r\n?/g, '\n').trim() || ALLOW_ALL;
  const sitemap = /^[ \t]*sitemap[ \t]*:/im.test(rules)
    ? ''
    : `\nSitemap: ${rootOf(file, basePath)}/sitemap.xml\n`;
  return toDocument(`${rules}\n${sitemap}`, 'text/plain', file.site);
}
