/** A file's text: for a layout or component, its settings as YAML front matter and then its source. Any kind without a source is all YAML. */
import type { z } from 'zod';
import { type Document, isMap, isNode, isScalar, parseDocument, stringify } from 'yaml';
import { Problem } from '../../../platform/http/problem.js';
import { parseInput } from '../../../platform/http/validation.js';
import { CONTENT, type Content, hasSource, isSet, plainText, PORTABLE } from '../server/content.js';
import { broken, BrokenFiles, positionIn } from './errors.js';

/** A stray blank line must not turn the settings into text on the page. */
const OPENING = /^\s*(?<![^\n])---[ \t]*(?:\n|$)/;
const CLOSING = /(?<=\n)---(?<!^\s*---)[ \t]*(?:\n|$)/;
const MOST_HEADER_CHARACTERS = 1_000_000;

export interface ParsedFile {
  readonly content: Content;
  /** How many lines stand before the source. */
  readonly headerLines: number;
  /** Where a setting such as "fields.0.type" is written, or else the nearest that holds it. */
  locate(field: string): { line: number; column: number };
}

export function writeItem(type: string, content: Content): string {
  if (!hasSource(type)) return toYaml(content);
  const source = plainText(content.source ?? '');
  if (type === 'asset') return source;
  // The schema puts the keys in order, however the server has stored them.
  const settings = Object.entries(CONTENT[type].parse(content)).filter(
    ([key, value]) => key !== 'source' && isSet(value),
  );
  if (settings.length === 0) return OPENING.test(source) ? `---\n---\n${source}` : source;
  return `---\n${toYaml(Object.fromEntries(settings))}---\n${source}`;
}

export function toYaml(settings: object): string {
  const options = { lineWidth: 0, aliasDuplicateObjects: false, blockQuote: false, doubleQuotedAsJSON: true };
  return Object.keys(settings).length === 0 ? '' : stringify(settings, options);
}

export function readItem(file: string, type: string, text: string): ParsedFile {
  const schema = PORTABLE.get(type)?.schema;
  const [code, subject] = schema
    ? ['invalid-yaml', 'The file']
    : ['invalid-front-matter', 'The front matter'];
  const refuse = (offset: number, message: string): BrokenFiles =>
    broken({ file, ...positionIn(text, offset), code, message });
  const closing = !schema && type !== 'asset' && OPENING.test(text) ? CLOSING.exec(text) : undefined;
  if (closing === null) throw refuse(0, 'The front matter is not closed. End it with a line "---".');
  const header = schema ? text : text.slice(0, closing?.index ?? 0);
  if (!schema && header.length > MOST_HEADER_CHARACTERS)
    throw refuse(0, 'The front matter has over a million characters.');
  const start = header.length + (closing?.[0].length ?? 0);

  const document = parseDocument(header, { prettyErrors: false, logLevel: 'error' });
  const fault = [...document.errors, ...document.warnings][0];
  if (fault !== undefined) throw refuse(fault.pos[0], `${subject} is not valid YAML: ${fault.message}.`);
  const locate = (field: string): ReturnType<ParsedFile['locate']> =>
    positionIn(text, offsetOf(document, field.split('.')));
  let settings: unknown;
  try {
    settings = JSON.parse(JSON.stringify(document.toJS() ?? {}));
  } catch (error) {
    throw refuse(0, `${subject} has an alias that cannot be followed: ${(error as Error).message}.`);
  }
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings))
    throw refuse(0, `${subject} must hold settings, such as "description: A card".`);
  if (!schema && 'source' in settings)
    throw refuse(offsetOf(document, ['source']), 'The source goes below the front matter.');

  try {
    const content = hasSource(type)
      ? parseInput(CONTENT[type], { ...settings, source: text.slice(start) })
      : (parseInput(schema as z.ZodType, settings) as Content);
    return { content, headerLines: positionIn(text, start).line - 1, locate };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const errors = error.members.errors as { field: string; message: string }[];
    throw new BrokenFiles(
      errors.map(({ field, message }) => {
        if (!schema && field === 'source') return { file, code: 'too-large', message };
        const unknown = /^There is no field "(.*?)" here/.exec(message)?.[1];
        const at = locate([field, unknown ?? ''].filter(Boolean).join('.'));
        return {
          file,
          ...at,
          code,
          message: field ? `"${field}": ${message}` : message,
        };
      }),
    );
  }
}

function offsetOf(document: Document, path: readonly string[]): number {
  if (path.length === 0) return 0;
  const holder: unknown = path.length === 1 ? document.contents : document.getIn(path.slice(0, -1), true);
  const node: unknown = isMap(holder)
    ? holder.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))?.key
    : document.getIn(path, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, path.slice(0, -1));
}
