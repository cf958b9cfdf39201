import { css } from '@codemirror/lang-css';
import { html } from '@codemirror/lang-html';
import { javascript } from '@codemirror/lang-javascript';
import { HighlightStyle, LanguageSupport, type LRLanguage, syntaxHighlighting } from '@codemirror/language';
import { type Extension, Prec, type Range, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Schemas } from '../../app/api/client';
import { TAG } from './tags';

export type AssetKind = Schemas['Asset']['kind'];

/** In the order of TOKEN's groups. */
const TOKEN_MARKS = ['brace', 'string', 'number', 'helper', 'name'].map((kind) =>
  Decoration.mark({ class: `cm-hbs-${kind}` }),
);
const TOKEN =
  /(^\{\{+~?[#/^]?|~?\}\}+$)|("[^"]*"|'[^']*')|(\b(?:\d+(?:\.\d+)?|true|false|null)\b)|((?<=^\{\{+~?[#/^]\s*|\()[\w-]+|(?<=^\{\{~?\s*)[\w-]+(?=\s+[^\s~}])|\b(?:else|placeholders?)\b)|([@\p{L}_][\p{L}\p{N}_./-]*)/gu;
const TAG_MARK = Decoration.mark({ class: 'cm-hbs' });
const COMMENT_MARK = Decoration.mark({ class: 'cm-hbs-comment' });

/** Beyond this, an exact parse of the whole source at each key would be felt. */
const REPARSE_LIMIT = 30_000;

const COLOURS = HighlightStyle.define([
  { tag: [tags.tagName, tags.keyword, tags.className], color: 'var(--code-tag)' },
  { tag: [tags.attributeName, tags.propertyName], color: 'var(--code-attribute)' },
  { tag: [tags.attributeValue, tags.string], color: 'var(--code-string)' },
  { tag: [tags.number, tags.character, tags.color], color: 'var(--code-number)' },
  { tag: [tags.comment, tags.angleBracket, tags.documentMeta], color: 'var(--mantine-color-dimmed)' },
]);

function markTags(text: Text): DecorationSet {
  const marks: Range<Decoration>[] = [];
  for (const { 0: tag, index: start } of text.toString().matchAll(TAG)) {
    const isComment = /^\{\{~?!/.test(tag);
    marks.push((isComment ? COMMENT_MARK : TAG_MARK).range(start, start + tag.length));
    for (const token of isComment ? [] : tag.matchAll(TOKEN)) {
      const mark = TOKEN_MARKS.find((_, group) => token[group + 1] !== undefined);
      if (mark !== undefined)
        marks.push(mark.range(start + token.index, start + token.index + token[0].length));
    }
  }
  return Decoration.set(marks, true);
}

const handlebarsMarks = StateField.define<DecorationSet>({
  create: ({ doc }) => markTags(doc),
  update: (marks, { docChanged, newDoc }) => (docChanged ? markTags(newDoc) : marks),
  provide: (field) => Prec.highest(EditorView.decorations.from(field)),
});

export function assetLanguage(kind: AssetKind): Extension {
  return [kind === 'stylesheet' ? css() : javascript(), syntaxHighlighting(COLOURS)];
}

/** HTML with Handlebars over it. The HTML parser sees blanks for the tags, whose quotes would mislead it. */
export function templateLanguage(): Extension {
  const { language, support } = html();
  const masked = (language as LRLanguage).configure({
    wrap(_parse, input, fragments, ranges) {
      const text = input.read(0, input.length).replace(TAG, (tag) => ' '.repeat(tag.length));
      return language.parser.startParse(text, text.length > REPARSE_LIMIT ? fragments : [], ranges);
    },
  });
  return [new LanguageSupport(masked, support), syntaxHighlighting(COLOURS), handlebarsMarks];
}
