import { escapeUTF8 } from 'entities';
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { parseWithinLimits } from '../../../core/blocks/rich-text/parse-html.js';
import { Problem } from '../../../platform/http/problem.js';
import type { FittedPage, LayoutPart } from './types.js';
import { URL_ATTRIBUTES } from './urls.js';

/** Whether the filled layout parses as the page does. URLs are not compared: they cannot change a tree's form. */
export function reproduces(parts: readonly LayoutPart[], page: FittedPage, html: string): boolean {
  const filled = fill(parts, page);
  const treeOf = (source: string): string => describe(parseWithinLimits(source).document);
  try {
    return filled === html || treeOf(filled) === treeOf(html);
  } catch (error) {
    // It is too large or too deep to be parsed.
    if (error instanceof Problem) return false;
    throw error;
  }
}

function fill(parts: readonly LayoutPart[], page: FittedPage): string {
  const textOf = (part: LayoutPart): string => {
    switch (part.type) {
      case 'html':
        return part.html;
      case 'title':
      case 'description':
        return escapeUTF8(page[part.type]);
      case 'url':
        return escapeUTF8(part.path) + part.suffix;
      case 'current':
        return (part.within ? page.path.startsWith(part.path) : page.path === part.path) ? part.html : '';
      case 'field':
        return escapeUTF8(page.fields[part.name] ?? '');
      case 'placeholder':
        return page.contents[part.name] ?? fill(part.fallback, page);
    }
  };
  return parts.map(textOf).join('');
}

function describe(node: Tree.Node, inPre = false): string {
  if ('value' in node) return inPre || /[^\t\n\f\r ]/.test(node.value) ? JSON.stringify(node.value) : '';
  if (!('childNodes' in node)) return JSON.stringify(['data' in node ? node.data : node.name]);
  const attributes = 'attrs' in node ? node.attrs.filter(({ name }) => !URL_ATTRIBUTES.has(name)) : [];
  const { childNodes } = 'content' in node ? node.content : node;
  const children = childNodes.map((child) => describe(child, inPre || node.nodeName === 'pre'));
  return `(${node.nodeName}${JSON.stringify(attributes)}${children.join('')})`;
}

/** False for fragments and includes: a document opens with a doctype, `html`, `head` or `body`, and goes on past its head. */
export function isWholeDocument(html: string): boolean {
  const prologue = /\s+|<!--[^]*?-->|<\?[^>]*>/y;
  let start = 0;
  while (prologue.test(html)) start = prologue.lastIndex;
  const rest = html.slice(start);
  if (!/^<(!doctype\s+html|html|head|body)[\s>]/i.test(rest)) return false;
  if (/<\/(body|html)\s*>/i.test(rest)) return true;
  // Those end tags are optional, but a header include leaves them out too: it has no content, or stops in a div.
  const count = (pattern: RegExp): number => rest.match(pattern)?.length ?? 0;
  return /<(p|h[1-6]|article|table|pre)[\s>]/i.test(rest) && count(/<div[\s>]/gi) <= count(/<\/div/gi);
}
