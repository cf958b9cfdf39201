/** What a block says, without its markup. */
import { Tokenizer } from 'parse5';
import type { Block, PropertyDefinition, PropertyValues, TemplateLibrary } from '../engine/index.js';

/** These do not end a word. */
const INLINE = new Set(
  'a abbr b bdi bdo cite code data del dfn em i ins kbd mark q s samp small span strike strong sub sup time u var wbr'.split(
    ' ',
  ),
);

const CHUNK = 16_000;

/** A template block gives nothing: only a render can tell which of its text is shown. Rich text may stop once past `most` characters. */
export function textOfBlock(block: Block, library: TemplateLibrary, most: number): string {
  switch (block.type) {
    case 'html':
      return textOfHtml(block.html, most);
    case 'image':
      return block.caption ?? '';
    case 'component':
      return textOfProperties(library.component(block.name)?.properties ?? [], block.properties);
    case 'form':
    case 'template':
      return '';
  }
}

export function textOfProperties(declared: readonly PropertyDefinition[], values: PropertyValues): string {
  return declared
    .flatMap(({ name, type, fields }) => {
      const value = type === 'text' || type === 'list' ? values[name] : undefined;
      return [value].flat().map((item: unknown) => {
        if (typeof item === 'string') return item;
        return typeof item === 'object' && item !== null
          ? textOfProperties(fields ?? [], item as PropertyValues)
          : '';
      });
    })
    .join(' ');
}

/** The same for two lists of declarations under which any values give the same text. */
export function textShapeOf(declared: readonly PropertyDefinition[]): string {
  const holders = declared.filter(({ type }) => type === 'text' || type === 'list');
  return holders
    .map(({ name, fields = [] }) => `${name}(${textShapeOf(fields)})`)
    .sort()
    .join();
}

/** For sanitised HTML, which has no scripts and no styles. */
function textOfHtml(html: string, most: number): string {
  let text = '';
  let gap = '';
  const onText = ({ chars }: { chars: string }): void => {
    text += gap + chars;
    gap = '';
  };
  const onSpace = (): void => void (gap = ' ');
  const onTag = ({ tagName }: { tagName: string }): void => {
    if (!INLINE.has(tagName)) onSpace();
  };
  const ignore = (): undefined => undefined;
  const tokenizer = new Tokenizer(
    {},
    {
      onCharacter: onText,
      onWhitespaceCharacter: onSpace,
      onStartTag: onTag,
      onEndTag: onTag,
      onNullCharacter: ignore,
      onComment: ignore,
      onDoctype: ignore,
      onEof: ignore,
    },
  );
  for (let start = 0; start < html.length && text.length <= most; start += CHUNK)
    tokenizer.write(html.slice(start, start + CHUNK), start + CHUNK >= html.length);
  return text;
}
