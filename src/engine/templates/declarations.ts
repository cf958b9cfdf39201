import { Fault, type Position, SOURCE_START } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import {
  checkPlaceholderName,
  foldCase,
  isNumberedKey,
  type Name,
  nearestName,
  numberedName,
} from '../basics/names.js';
import type { Source } from './source.js';
import type { StatementReader } from './statements.js';

/** A named placeholder, or without a name the place of the numbered ones. */
export interface Declaration {
  readonly name?: Name;
  /** Between tags, and not before a `</head>`: a place for what visitors read. */
  readonly inBody: boolean;
  readonly at: Position;
}

/** What a layout's source declares, in order. Refuses duplicates, and `filled` of a name not among them. */
export function readDeclarations(reader: StatementReader, source: Source): Declaration[] {
  const seen = new Map<string, Position>();
  const declarations: Declaration[] = [];
  const headEnd = source.advance(SOURCE_START, Math.max(0, source.text.search(/<\/head[\s>]/i)));
  for (const node of reader.declarations) {
    const name = node.kind === 'placeholder' ? node.name : undefined;
    const tag = node.kind === 'numbered' ? '{{placeholders}}' : '{{placeholder}}';
    source.checkAt(node.at, () => {
      if (name !== undefined) checkPlaceholderName(name.name);
      const first = seen.get(name?.key ?? tag);
      if (first === undefined) return;
      const subject = name === undefined ? tag : `The placeholder "${name.name}"`;
      throw new Fault('duplicate-placeholder', `${subject} already stands on line ${first.line}.`);
    });
    seen.set(name?.key ?? tag, node.at);
    if (name !== undefined || node.kind === 'numbered') {
      const inHead =
        node.at.line < headEnd.line || (node.at.line === headEnd.line && node.at.column < headEnd.column);
      declarations.push({ name, inBody: node.filter === 'html' && !inHead, at: node.at });
    }
  }
  checkFilledCalls(reader, declarations, source);
  return declarations;
}

function checkFilledCalls(
  reader: StatementReader,
  declarations: readonly Declaration[],
  source: Source,
): void {
  const names = declarations.flatMap(({ name }) => name ?? []);
  const keys = new Set(names.map(({ key }) => key));
  const hasNumbered = names.length < declarations.length;
  for (const { call, numbered } of reader.expressions.filledCalls) {
    const [subject] = call.args;
    if (numbered && subject === undefined) continue;
    if (subject?.kind !== 'literal' || typeof subject.value !== 'string') {
      const problem =
        '"filled" takes a name in quotes, or inside {{#placeholders}} none: (filled "aside"), (filled).';
      throw source.error('invalid-argument', problem, call.at);
    }
    const key = foldCase(subject.value);
    if (keys.has(key) || (hasNumbered && isNumberedKey(key))) continue;
    const problem = `This layout has no placeholder "${subject.value}".`;
    const known = names.map(({ name }) => name);
    throw source.error('unknown-placeholder', problem, call.at, nearestName(subject.value, known));
  }
}

/** A layout's placeholder list, as it is stored: named and numbered alike, in source order. */
export function listPlaceholders(
  declarations: readonly Declaration[],
  count: number,
  source: Source,
): Name[] {
  const named = declarations.filter(({ name }) => name !== undefined);
  if (named.length + count > LIMITS.placeholders) {
    const limit = LIMITS.placeholders.toLocaleString('en');
    const problem = `A layout may have ${limit} placeholders. This one has ${named.length} named and ${count} numbered.`;
    throw source.error('too-many-placeholders', problem, named.at(-1)?.at ?? SOURCE_START);
  }
  const numbered = Array.from({ length: count }, (_, index) => numberedName(index + 1));
  if (named.length === declarations.length) {
    // A source may also place each numbered placeholder by its name.
    const names = named.flatMap(({ name }) => name ?? []);
    const keys = new Set(names.map(({ key }) => key));
    if (numbered.every(({ key }) => keys.has(key))) return names;
    const problem = `placeholderCount is ${count}, but the source has no {{placeholders}} to say where they go.`;
    throw source.error('placeholders-not-placed', problem, SOURCE_START);
  }

  const numberedKeys = new Set(numbered.map(({ key }) => key));
  return declarations.flatMap(({ name, at }) => {
    if (name === undefined) return numbered;
    if (!numberedKeys.has(name.key)) return [name];
    const problem = `The placeholder "${name.name}" is already made by a placeholderCount of ${count}.`;
    throw source.error('duplicate-placeholder', problem, at);
  });
}
