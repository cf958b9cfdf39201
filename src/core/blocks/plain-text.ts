/** What rich text and properties say, without their markup. */
import { Tokenizer } from 'parse5';
import type { PropertyDefinition, PropertyValues } from '../../engine/index.js';

/** These do not end a word. */
const INLINE = new Set(
  'a abbr b bdi bdo cite code data del dfn em i ins kbd mark q s samp small span strike strong sub sup time u var wbr'.split(
    ' ',
  ),
);

const CHUNK = 16_000;

/** Postgres takes a megabyte of words for one page. Text in an unspaced script needs a sixteenth of that in signs. */
export const MOST_INDEXED_CHARACTERS = 50_000;

export function textOfProperties(declared: readonly PropertyDefinition[], values: PropertyValues): string {
  return textsOfProperties(declared, values)
    .map(([, text]) => text)
    .join(' ');
}

/** Each text among the values, with the name of the property that it is in at any depth. */
export function textsOfProperties(
  declared: readonly PropertyDefinition[],
  values: PropertyValues,
): [name: string, text: string][] {
  return declared.flatMap(({ name, type, fields }) => {
    const value = type === 'text' || type === 'list' ? values[name] : undefined;
    return [value].flat().flatMap((item: unknown): [string, string][] => {
      if (typeof item === 'string') return [[name, item]];
      if (typeof item !== 'object' || item === null) return [];
      return textsOfProperties(fields ?? [], item as PropertyValues).map(([, text]) => [name, text]);
    });
  });
}

/** The same for two lists of declarations under which any values give the same text. */
export function textShapeOf(declared: readonly PropertyDefinition[]): string {
  const holders = declared.filter(({ type }) => type === 'text' || type === 'list');
  return holders
    .map(({ name, fields = [] }) => `${name}(${textShapeOf(fields)})`)
    .sort()
    .join();
}

/** What is in a script or a style counts as text. It may stop once past `most` characters. */
export function textOfHtml(html: string, most: number): string {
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
