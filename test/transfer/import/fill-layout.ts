import { escapeUTF8 } from 'entities';
import { parse } from 'parse5';

export function fill(parts, page) {
  const text = {
    html: (part) => part.html,
    title: () => escapeUTF8(page.title),
    description: () => escapeUTF8(page.description),
    url: (part) => escapeUTF8(`/${part.path.split('/').map(encodeURIComponent).join('/')}`) + part.suffix,
    current: (part) =>
      (part.within ? page.path.startsWith(part.path) : page.path === part.path) ? part.html : '',
    field: (part) => escapeUTF8(page.fields[part.name]),
    placeholder: (part) => page.contents[part.name] ?? fill(part.fallback, page),
  };
  return parts.map((part) => text[part.type](part)).join('');
}

/** A page's tree as lines of text, with its URLs resolved and without the white space between tags. */
export function treeOf(html, path) {
  const lines = [];
  const address = (value) => {
    const base = `https://example.com/${path}`;
    return URL.canParse(value, base) ? unescape(new URL(value, base).href) : value;
  };
  const visit = (node, depth, inPre) => {
    if (node.nodeName === '#text' && !inPre && !/[^\t\n\f\r ]/.test(node.value)) return;
    const attributes = node.attrs?.map(({ name, value }) => [
      name,
      /^(href|src|action|poster)$/.test(name) ? address(value) : value,
    ]);
    lines.push(JSON.stringify([depth, node.nodeName, node.value ?? node.data ?? node.publicId, attributes]));
    for (const child of (node.content ?? node).childNodes ?? [])
      visit(child, depth + 1, inPre || node.nodeName === 'pre');
  };
  visit(parse(html), 0, false);
  return lines.join('\n');
}
