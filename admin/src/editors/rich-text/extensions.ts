import { Extension, type Extensions, getSchema, Mark, Node } from '@tiptap/core';
import { TableKit } from '@tiptap/extension-table';
import StarterKit from '@tiptap/starter-kit';
import { isSafeImage, isSafeLink } from './addresses';
import { KEPT, keptOf, readKept } from './kept';

const KeptMarkup = Extension.create({
  name: 'keptMarkup',
  addGlobalAttributes: () => [
    {
      types:
        `paragraph heading blockquote bulletList orderedList listItem codeBlock horizontalRule hardBreak table
        tableRow tableCell tableHeader box embed image bold italic underline strike code link phrase`.split(
          /\s+/,
        ),
      attributes: {
        kept: {
          default: null,
          keepOnSplit: false,
          parseHTML: readKept,
          renderHTML: ({ kept }) => (kept === null ? {} : { [KEPT]: JSON.stringify(kept) }),
        },
      },
    },
  ],
});

/** Any other element that holds blocks: div, figure, dl, details and so on. */
const Box = Node.create({
  name: 'box',
  group: 'block',
  content: 'block+',
  defining: true,
  isolating: true,
  parseHTML: () => [{ tag: 'div[data-box]' }],
  renderHTML: ({ node, HTMLAttributes }) => ['div', { ...HTMLAttributes, 'data-box': keptOf(node).tag }, 0],
});

/** An element with no text to edit, such as a video or an anchor. It shows as its name. */
const Embed = Node.create({
  name: 'embed',
  group: 'inline',
  inline: true,
  atom: true,
  parseHTML: () => [{ tag: 'span[data-embed]' }],
  renderHTML: ({ node, HTMLAttributes }) => ['span', { ...HTMLAttributes, 'data-embed': keptOf(node).tag }],
});

const Image = Node.create({
  name: 'image',
  group: 'inline',
  inline: true,
  draggable: true,
  addAttributes: () => {
    const asWritten = (name: string): object => ({ parseHTML: (image: Element) => image.getAttribute(name) });
    return { src: asWritten('src'), alt: asWritten('alt') };
  },
  parseHTML: () => [
    { tag: 'img', getAttrs: (image) => isSafeImage(image.getAttribute('src') ?? '') && null },
  ],
  renderHTML: ({ HTMLAttributes }) => ['img', { ...HTMLAttributes, alt: String(HTMLAttributes.alt ?? '') }],
});

/** Any other element within a line: span, sub, abbr, time and so on. */
const Phrase = Mark.create({
  name: 'phrase',
  excludes: '',
  parseHTML: () => [{ tag: 'span[data-phrase]' }],
  renderHTML: ({ mark, HTMLAttributes }) => [
    'span',
    { ...HTMLAttributes, 'data-phrase': keptOf(mark).tag },
    0,
  ],
});

const Basics = StarterKit.extend({
  addExtensions() {
    return (this.parent?.() ?? []).map((part) => {
      if (!(part instanceof Mark)) return part;
      // In HTML, code can be a link or bold as well. What is typed after a link is not part of it.
      if (part.name === 'code') return part.extend({ excludes: 'code' });
      return part.name === 'link' ? part.extend({ inclusive: false }) : part;
    });
  },
}).configure({
  // It would add a paragraph to a block that was only clicked in.
  trailingNode: false,
  link: { openOnClick: false, defaultProtocol: 'https', isAllowedUri: isSafeLink },
});

export const EXTENSIONS: Extensions = [Basics, TableKit, KeptMarkup, Box, Embed, Image, Phrase];
export const SCHEMA = getSchema(EXTENSIONS);
