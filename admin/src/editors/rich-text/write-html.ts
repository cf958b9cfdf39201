import type { Mark, Node as EditorNode } from '@tiptap/pm/model';
import { keptOf, type Tag } from './kept';

const TAGS: Readonly<Record<string, string>> = {
  paragraph: 'p',
  blockquote: 'blockquote',
  bulletList: 'ul',
  orderedList: 'ol',
  listItem: 'li',
  codeBlock: 'pre',
  horizontalRule: 'hr',
  hardBreak: 'br',
  table: 'table',
  tableRow: 'tr',
  tableCell: 'td',
  tableHeader: 'th',
  image: 'img',
};
const MARK_TAGS: Readonly<Record<string, string>> = {
  bold: 'strong',
  italic: 'em',
  underline: 'u',
  strike: 's',
  code: 'code',
  link: 'a',
};
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\u00a0': '&nbsp;',
};
const escape = (text: string, signs = /[&<>\u00a0]/g): string =>
  text.replace(signs, (sign) => ENTITIES[sign] ?? sign);

/** The HTML to store: what was edited, with all that `readHtml` set aside put back. */
export function writeHtml(doc: EditorNode): string {
  const html = new Writer().blocks(doc, '');
  return html === '<p></p>' ? '' : html;
}

class Writer {
  /** Splitting an element copies its attributes, but only the first part keeps the id. */
  readonly #ids = new Set<string>();

  blocks(parent: EditorNode, parentTag: string): string {
    const isLoose = (node: EditorNode | undefined): boolean => {
      if (node?.type.name !== 'paragraph') return false;
      const { looseIn, tag } = keptOf(node);
      return tag === undefined && (looseIn === parentTag || ['li', 'td', 'th'].includes(parentTag));
    };
    const parts = parent.children.map((node, index, all) =>
      isLoose(node) && !isLoose(all[index - 1]) && !isLoose(all[index + 1])
        ? this.#line(node.children, [])
        : this.#node(node),
    );
    return parts.join('');
  }

  #node(node: EditorNode): string {
    const { name } = node.type;
    const kept = keptOf(node);
    if (node.isText) return escape(node.textContent);
    if (name === 'embed') return kept.html ?? '';
    const tag = name === 'heading' ? `h${String(node.attrs.level)}` : (TAGS[name] ?? kept.tag ?? 'div');
    const start = this.#open({ tag, attributes: { ...kept.attributes, ...ownAttributes(node) } });
    return node.isLeaf ? start : `${start}${this.#inside(node, tag)}</${tag}>`;
  }

  #inside(node: EditorNode, tag: string): string {
    if (tag === 'table') return (keptOf(node).html ?? '') + this.#rows(node.children);
    if (tag !== 'pre') return node.isTextblock ? this.#line(node.children, []) : this.blocks(node, tag);
    const { code = { tag: 'code', attributes: {} } } = keptOf(node);
    const text = escape(node.textContent);
    // A parser drops one line break after <pre>.
    return code === null ? text.replace(/^\n/, '\n\n') : `${this.#open(code)}${text}</code>`;
  }

  /** A new row of headings at the top goes in the head, and any other new row in the body. */
  #rows(rows: readonly EditorNode[]): string {
    const body = rows.map((row) => keptOf(row).section).find((section) => section?.tag === 'tbody');
    const groups: { section: Tag; rows: EditorNode[] }[] = [];
    for (const row of rows) {
      const isHead = groups.length === 0 && row.children.every((cell) => cell.type.name === 'tableHeader');
      const fresh = isHead ? { tag: 'thead', attributes: {} } : (body ?? { tag: 'tbody', attributes: {} });
      const { section = fresh } = keptOf(row);
      const last = groups.at(-1);
      if (JSON.stringify(last?.section) === JSON.stringify(section)) last?.rows.push(row);
      else groups.push({ section, rows: [row] });
    }
    const parts = groups.map(
      (group) =>
        `${this.#open(group.section)}${group.rows.map((row) => this.#node(row)).join('')}</${group.section.tag}>`,
    );
    return parts.join('');
  }

  /** The mark that reaches furthest goes outside, which nests elements as they were written. */
  #line(nodes: readonly EditorNode[], open: readonly Mark[]): string {
    let html = '';
    for (let index = 0, node; (node = nodes[index]) !== undefined;) {
      const from = index;
      const endOf = (mark: Mark): number => {
        let end = from;
        while (mark.isInSet(nodes[end]?.marks ?? [])) end++;
        return end;
      };
      const serialOf = (mark: Mark): number => keptOf(mark).serial ?? Number.MAX_SAFE_INTEGER;
      const [mark] = node.marks
        .filter((candidate) => !candidate.isInSet(open))
        .sort((a, b) => endOf(b) - endOf(a) || serialOf(a) - serialOf(b));
      index = mark === undefined ? from + 1 : endOf(mark);
      html += mark === undefined ? this.#node(node) : this.#marked(mark, nodes.slice(from, index), open);
    }
    return html;
  }

  #marked(mark: Mark, nodes: readonly EditorNode[], open: readonly Mark[]): string {
    const { tag = MARK_TAGS[mark.type.name] ?? 'span', attributes } = keptOf(mark);
    const start = this.#open({ tag, attributes: { ...ownAttributes(mark), ...attributes } });
    return `${start}${this.#line(nodes, [...open, mark])}</${tag}>`;
  }

  #open({ tag, attributes }: Tag): string {
    const written = Object.entries(attributes)
      .filter(([name, value]) => name !== 'id' || !this.#ids.has(value))
      .map(([name, value]) => ` ${name}="${escape(value, /[&<>"\u00a0]/g)}"`);
    if (attributes.id !== undefined) this.#ids.add(attributes.id);
    return `<${tag}${written.join('')}>`;
  }
}

function ownAttributes({ attrs }: EditorNode | Mark): Record<string, string> {
  const given = ['href', 'src', 'alt', 'start', 'colspan', 'rowspan'].filter(
    (name) => (attrs[name] ?? 1) !== 1,
  );
  return Object.fromEntries(given.map((name) => [name, String(attrs[name])]));
}
