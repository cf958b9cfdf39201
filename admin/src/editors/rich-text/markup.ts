const BLOCK_TAGS = new Set(
  `address article aside blockquote caption col colgroup dd details div dl dt figcaption figure footer h1 h2 h3 h4
  h5 h6 header hgroup hr li main nav ol p pre section summary table tbody td tfoot th thead tr ul`.split(
    /\s+/,
  ),
);

const START_TAG = /<[a-z](?:[^"'<>]|"[^"]*"|'[^']*')*>/gi;
const ATTRIBUTE = /\s[\w:-]+=(?:"[^"]*"|'[^']*'|[^\s>]*)/g;

export function isBlock(node: Node): boolean {
  return node instanceof Element && BLOCK_TAGS.has(node.localName);
}

/** Parses into a document in which nothing runs or loads. */
export function parseInert(html: string): DocumentFragment {
  const template = document.createElement('template');
  // The content security policy would report style elements and handlers even here. Rich text holds neither.
  template.innerHTML = html
    .replace(/<style\b[^]*?(?:<\/style>|$)/gi, '')
    .replace(START_TAG, (tag) =>
      tag.replace(ATTRIBUTE, (attribute) => (/^\son/i.test(attribute) ? '' : attribute)),
    );
  return template.content;
}

export function htmlOf(fragment: DocumentFragment): string {
  const holder = fragment.ownerDocument.createElement('div');
  holder.append(fragment);
  return holder.innerHTML;
}

export function attributesOf(element: Element): Record<string, string> {
  return Object.fromEntries(Array.from(element.attributes, ({ name, value }) => [name, value]));
}

/** The same elements, attributes and text. White space counts only where a browser shows it as written. */
export function isSameMarkup(first: string, second: string): boolean {
  return first === second || outline(parseInert(first), false) === outline(parseInert(second), false);
}

function outline(parent: ParentNode, keepsSpace: boolean): string {
  const parts = Array.from(parent.childNodes, (node) => {
    if (node instanceof Text) return keepsSpace ? node.data : node.data.replace(/[ \t\n\r\f]+/g, '');
    if (!(node instanceof Element)) return '';
    const attributes = JSON.stringify(Object.entries(attributesOf(node)).sort());
    const isPre =
      node.localName === 'pre' || /white-space:\s*(pre|break)/i.test(node.getAttribute('style') ?? '');
    return `<${node.localName}${attributes}>${outline(node, keepsSpace || isPre)}</>`;
  });
  return parts.join('');
}

export function plainText(html: string): string {
  const spaced = html.replace(/<\/?(\w+)/g, (start, tag: string) =>
    BLOCK_TAGS.has(tag) || tag === 'br' ? ` ${start}` : start,
  );
  return parseInert(spaced).textContent.replace(/\s+/g, ' ').trim();
}
