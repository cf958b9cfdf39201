/** robots.txt, and what it shares with the other documents for search engines and feed readers. */
import type { IncomingMessage } from 'node:http';
import { surrogateKey, TOPICS } from '../../core/site/topics.js';
import { type Answer, fileAnswer, REVALIDATE } from '../../delivery/http/answer.js';
import type { PublishedSite } from '../../delivery/memory/published-sites.js';
import type { FileRequest } from '../../delivery/site-files.js';
import { escapeHtml } from '../../engine/index.js';

export const XML_START = '<?xml version="1.0" encoding="utf-8"?>\n';

/** XML cannot hold most control characters at all, not even as references. */
export function escapeXml(text: string): string {
  return escapeHtml(text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ''));
}

/** What every absolute URL of the site starts with. A site with no origin and no host goes by the request. */
export function rootOf({ site, request }: FileRequest, basePath: string): string {
  return (site.data.origin ?? originOf(request)) + basePath;
}

function originOf({ headers }: IncomingMessage): string {
  const scheme = headers['x-forwarded-proto'] === 'https' ? 'https' : 'http';
  return URL.parse(`${scheme}://${headers.host ?? ''}`)?.origin ?? 'http://localhost';
}

/** One that goes by the request says what its sender chose, so no cache may pass it on. */
export function toDocument(text: string, type: string, site: PublishedSite): Answer {
  return fileAnswer(Buffer.from(text), `${type}; charset=utf-8`, {
    'cache-control': typeof site.data.origin === 'string' ? REVALIDATE : 'no-store',
    'surrogate-key': surrogateKey(site.id, TOPICS.everything),
  });
}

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
