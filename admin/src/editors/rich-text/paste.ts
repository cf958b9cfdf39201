import { isSafeImage } from './addresses';
import { KEPT, type Kept } from './kept';
import { htmlOf, parseInert } from './markup';

const WORD_LIST = /mso-list:\s*(l\d+)\s+level(\d+)/i;
/** "1.", "a)", "(iv)" and "1.2", as against a bullet, for which Word also uses a bare "o". */
const NUMBERING = /^\(?(?:\d+(?:\.\d+)*[.)]?|\p{L}+[.)])$/u;
const WORD_STYLES = {
  MsoTitle: 'h1',
  MsoSubtitle: 'h2',
  MsoQuote: 'blockquote',
  MsoIntenseQuote: 'blockquote',
};

/**
 * Reduces HTML from elsewhere to its structure. The schema then drops fonts, colours and classes, since it keeps
 * unknown markup only where `readHtml` has marked it.
 */
export function cleanPaste(html: string): string {
  if (html.includes('data-pm-slice')) return html;
  const root = parseInert(html);
  const all = (selector: string): HTMLElement[] => [...root.querySelectorAll<HTMLElement>(selector)];

  for (const junk of all(
    String.raw`meta, link, title, xml, script, v\:shape, .msocomanchor, .msocomtxt, .msoDel`,
  ))
    junk.remove();
  for (const image of all('img')) if (!isSafeImage(image.getAttribute('src') ?? 'none:')) image.remove();
  buildLists(all('p[style*="mso-list"]'));
  for (const [style, tag] of Object.entries(WORD_STYLES))
    for (const paragraph of all(`p.${style}`)) rename(paragraph, tag);
  for (const block of all('p, h1, h2, h3, h4, h5, h6')) {
    if (block.textContent.trim() === '' && block.querySelector('img') === null) block.remove();
  }
  for (const space of all('[style*="mso-spacerun"], [style*="mso-tab-count"]')) space.replaceWith(' ');
  for (const element of all('sub, sup')) {
    const kept: Kept = { tag: element.localName };
    const phrase = rename(element, 'span');
    phrase.dataset.phrase = '';
    phrase.setAttribute(KEPT, JSON.stringify(kept));
  }
  // Word and Google Docs underline links by hand.
  for (const line of all('a u, a span'))
    if (line.localName === 'u') rename(line, 'span');
    else line.style.textDecoration = '';
  return htmlOf(root);
}

function rename(element: Element, tag: string): HTMLElement {
  const renamed = element.ownerDocument.createElement(tag);
  renamed.append(...element.childNodes);
  element.replaceWith(renamed);
  return renamed;
}

/** Word writes a list as paragraphs, each with its level in a style and its bullet or number as text. */
function buildLists(paragraphs: readonly HTMLElement[]): void {
  let open: { list: HTMLElement; id: string; level: number }[] = [];
  for (const paragraph of paragraphs) {
    const [, id, depth] = WORD_LIST.exec(paragraph.getAttribute('style') ?? '') ?? [];
    if (id === undefined) continue;
    const level = Number(depth);
    const marker = takeMarker(paragraph);
    const tag = NUMBERING.test(marker) ? 'ol' : 'ul';

    if (paragraph.previousElementSibling !== open[0]?.list) open = [];
    open = open.filter(
      (outer) =>
        outer.level < level || (outer.level === level && outer.id === id && outer.list.localName === tag),
    );
    let list = open.at(-1)?.level === level ? open.at(-1)?.list : undefined;
    if (list === undefined) {
      list = paragraph.ownerDocument.createElement(tag);
      const start = /(\d+)\D*$/.exec(marker)?.[1];
      if (start !== undefined) list.setAttribute('start', start);
      const holder = open.at(-1)?.list.lastElementChild;
      if (holder) holder.append(list);
      else paragraph.before(list);
      open.push({ list, id, level });
    }
    list.append(rename(paragraph, 'li'));
  }
}

function takeMarker(paragraph: Element): string {
  const marker = [...paragraph.querySelectorAll('span[style]')].find((span) =>
    /mso-list:\s*ignore/i.test(span.getAttribute('style') ?? ''),
  );
  marker?.remove();
  return marker?.textContent.trim() ?? '';
}
