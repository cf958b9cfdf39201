import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
  startCompletion,
} from '@codemirror/autocomplete';
import type { Schemas } from '../../app/api/client';
import { openBlockOf } from './tags';

export type TemplateKind = 'layout' | 'component' | 'block';

/** Everything that can be named in one source. */
export interface Words {
  readonly kind: TemplateKind;
  readonly vocabulary: Schemas['Vocabulary'];
  readonly components: readonly Schemas['ComponentSummary'][];
  readonly assets: readonly Schemas['AssetSummary'][];
  readonly placeholders: readonly string[];
  readonly parentPlaceholders: readonly string[];
  readonly properties: readonly Schemas['Property'][];
}

const PLACEHOLDER_OPTIONS: readonly Completion[] = [
  { label: 'inherit=true', detail: 'pages below take a page’s content' },
  { label: 'idPrefix=false', detail: 'its name is no part of controls’ ids' },
];

const WORD = /[\p{L}\p{N}_-]*$/u;

/** Completes inside `{{ }}`. Undefined anywhere else. */
export function completeTag({ state, pos }: CompletionContext, words: Words): CompletionResult | undefined {
  const before = state.sliceDoc(0, pos);
  const start = before.lastIndexOf('{{');
  if (start < 0 || before.includes('}}', start)) return undefined;
  const tag = before.slice(start + 2).replace(/^~/, '');
  const after = state.sliceDoc(pos, state.doc.lineAt(pos).to);
  const ending = /^(?:(?!\{\{).)*\}\}/.test(after) ? '' : '}}';
  if (tag.startsWith('!')) return { from: pos, options: [] };

  const [, lead, quote = '', quoted = ''] =
    /^((?:[^"']|"[^"]*"|'[^']*')*)(["'])((?:(?!\2).)*)$/.exec(tag) ?? [];
  if (lead !== undefined) {
    const closing = after.replace(/^[\p{L}\p{N}_./-]*/u, '').startsWith(quote) ? '' : quote;
    const options = namesInQuotes(lead, words).map((name) => ({ ...name, apply: name.label + closing }));
    return { from: pos - quoted.length, options };
  }

  const from = pos - (WORD.exec(tag)?.[0].length ?? 0);
  const head = tag.replace(WORD, '');
  if (head === '/') {
    const label = openBlockOf(before.slice(0, start));
    return { from, options: label === undefined ? [] : [{ label, apply: label + ending }] };
  }
  return { from, options: head === '#' ? blocks(words, ending) : wordsAfter(head, words, ending) };
}

function namesInQuotes(lead: string, words: Words): Completion[] {
  if (/\bcontent\s+$/.test(lead)) return named(words.parentPlaceholders, "the parent's placeholder");
  if (/\bfilled\s+$/.test(lead)) return named(words.placeholders, 'placeholder');
  if (/\bcomponent\s+$/.test(lead))
    return words.components.map(({ name, description }) => ({ label: name, info: description || undefined }));
  if (/\basset\s+$/.test(lead)) return words.assets.map(({ name, kind }) => ({ label: name, detail: kind }));
  const property = /([^\s=]+)=$/.exec(lead)?.[1];
  return named(propertiesIn(lead, words).find(({ name }) => name === property)?.options ?? []);
}

function wordsAfter(head: string, words: Words, ending: string): Completion[] {
  const data = dataOf(words);
  const holder = /([\w.]+)\.$/.exec(head)?.[1];
  if (holder !== undefined) return named(data.get(holder) ?? []);
  if (head.endsWith('@')) return named(words.vocabulary.variables);

  const globals = [...data.keys()]
    .filter((name) => !name.includes('.'))
    .map((name) => leadIn(name, `${name}.`));
  const helpers = words.vocabulary.helpers
    .filter(({ name }) => name !== 'filled' || words.kind === 'layout')
    .map(({ name, usage }) => ({
      ...(name === 'asset' ? leadIn(name, 'asset "') : { label: name }),
      detail: usage,
    }));
  if (head.endsWith('(')) return helpers;
  if (head.trim() === '') return [...structure(words, ending), ...globals, ...listFields(words), ...helpers];

  if (/^#?\s*placeholder\s+"[^"]*"\s+(?:\w+=\w+\s+)*$/.test(head))
    return PLACEHOLDER_OPTIONS.filter(({ label }) => !head.includes(label.replace(/\w+$/, '')));

  const unset = propertiesIn(head, words).filter(({ name }) => !head.includes(` ${name}=`));
  if (unset.length === 0 || head.endsWith('=') || /\([^)]*$/.test(head))
    return [...globals, ...listFields(words)];
  return unset.map(({ name, type, required }) => ({
    ...leadIn(name, type === 'choice' ? `${name}="` : `${name}=`),
    detail: required === true ? `${type}, required` : type,
  }));
}

function structure({ kind }: Words, ending: string): Completion[] {
  const component = { ...leadIn('component', 'component "'), detail: '"name" property=value' };
  if (kind !== 'layout') return [component];
  return [
    snippetCompletion(`placeholder "\${name}"${ending}`, {
      label: 'placeholder',
      detail: '"name"',
      boost: 2,
    }),
    { label: 'placeholders', detail: 'the numbered ones', apply: `placeholders${ending}` },
    component,
  ];
}

function blocks({ kind, vocabulary, parentPlaceholders }: Words, ending: string): Completion[] {
  const block = (label: string, subject: string, inside = '${}'): Completion =>
    ending === ''
      ? { label }
      : snippetCompletion(`${label}${subject}}}\n\t${inside}\n{{/${label}}}`, { label });
  const common = vocabulary.blocks.map((name) => block(name, ' ${value}'));
  if (kind !== 'layout') return common;
  return [
    ...(parentPlaceholders.length > 0 ? [leadIn('content', 'content "')] : []),
    block('placeholder', ' "${name}"'),
    block('placeholders', '', '{{placeholder}}'),
    ...common,
  ];
}

function dataOf({ kind, vocabulary, properties }: Words): Map<string, readonly string[]> {
  const data = new Map<string, readonly string[]>(Object.entries(vocabulary.data));
  if (kind !== 'layout') data.delete('layout');
  if (kind === 'component')
    data.set(
      'props',
      properties.map(({ name }) => name),
    );
  return data;
}

function listFields({ properties }: Words): Completion[] {
  return properties.flatMap(({ name: list, fields = [] }) =>
    fields.map(({ name }) => ({ label: name, detail: `in each of props.${list}` })),
  );
}

function propertiesIn(tag: string, { components }: Words): readonly Schemas['Property'][] {
  const placed = /^\s*component\s+["']([^"']+)["']/.exec(tag)?.[1]?.toLowerCase();
  return components.find(({ name }) => name.toLowerCase() === placed)?.properties ?? [];
}

function named(names: readonly string[], detail?: string): Completion[] {
  return names.map((label) => ({ label, detail }));
}

/** Writes the start of something, and offers what may follow it. */
function leadIn(label: string, insert: string): Completion {
  return {
    label,
    boost: 1,
    apply(view, _completion, from, to) {
      view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length } });
      startCompletion(view);
    },
  };
}
