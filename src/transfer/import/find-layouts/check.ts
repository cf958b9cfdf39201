import { escapeUTF8 } from 'entities';
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { URL_ATTRIBUTES } from './attributes.js';
import { parseDocument } from './parse.js';
import type { FittedPage, LayoutPart } from './types.js';

/** Whether the filled layout parses as the page does. URLs are not compared: they cannot change a tree's form. */
export function reproduces(parts: readonly LayoutPart[], page: FittedPage, html: string): boolean {
  const filled = fill(parts, page);
  return filled === html || describe(parseDocument(filled)) === describe(parseDocument(html));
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

function describe(node: Tree.Node | undefined, inPre = false): string {
  if (!node) return '';
  if ('value' in node) return inPre || /[^\t\n\f\r ]/.test(node.value) ? JSON.stringify(node.value) : '';
  if (!('childNodes' in node)) return JSON.stringify(['data' in node ? node.data : node.name]);
  const attributes = 'attrs' in node ? node.attrs.filter(({ name }) => !URL_ATTRIBUTES.has(name)) : [];
  const { childNodes } = 'content' in node ? node.content : node;
  const children = childNodes.map((child) => describe(child, inPre || node.nodeName === 'pre'));
  return `(${node.nodeName}${JSON.stringify(attributes)}${children.join('')})`;
}
