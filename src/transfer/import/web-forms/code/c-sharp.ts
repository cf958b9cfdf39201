/** Reads the classes and statements of C#. It passes over what it does not know. */
import { ExpressionReader } from './expressions.js';
import {
  type Block,
  catchesRefusals,
  type ClassPart,
  type CodeFile,
  emptyValueOf,
  type Expression,
  loopOf,
  type Annotations,
  type Member,
  NOTHING,
  type Statement,
  switchOf,
  UNREAD,
  fieldOf,
} from './syntax.js';
import { type Cursor, readAll, readStatement } from './tokens.js';

const MODIFIER =
  /^(?:public|private|protected|internal|static|readonly|const|virtual|override|abstract|sealed|partial|async|new|extern|unsafe|volatile|event)$/;

const expressionsIn = (cursor: Cursor): ExpressionReader => new ExpressionReader(cursor, statement);

export function readSharpBlock(cursor: Cursor): Block {
  return readAll<Statement>(cursor, () => statement(cursor));
}

export function readSharpClasses(cursor: Cursor, file: CodeFile, owner?: ClassPart, outer = ''): ClassPart[] {
  let prefix = outer;
  return readAll<ClassPart>(cursor, () =>
    cursor.nested(() => {
      if (cursor.take('using')) {
        cursor.take('static');
        const name = cursor.type();
        file.imports.push((cursor.take('=') ? `${name}=${cursor.type()}` : name).toLowerCase());
        return [];
      }
      if (cursor.take('namespace')) {
        const inner = `${prefix}${cursor.type().toLowerCase()}.`;
        if (cursor.peek() === '{') return readSharpClasses(cursor.group(), file, undefined, inner);
        prefix = inner;
        return [];
      }
      const annotations = annotationsOf(cursor);
      if (!/^(?:class|struct|interface|enum)$/.test(cursor.peek())) {
        owner?.members.push(...membersOf(cursor, annotations));
        return [];
      }
      const [keyword, name] = [cursor.next(), prefix + cursor.type().toLowerCase()];
      const bases = cursor.take(':') ? [cursor.type()] : [];
      const part: ClassPart = { ...annotations, name, bases, members: [], file };
      cursor.until('{');
      const body = cursor.group();
      return /^(?:class|struct)$/.test(keyword)
        ? [part, ...readSharpClasses(body, file, part, `${name}.`)]
        : [];
    }),
  );
}

function annotationsOf(cursor: Cursor): Annotations {
  const [modifiers, attributes, { at }]: [string[], string[], Cursor] = [[], [], cursor];
  while (cursor.peek() === '[') {
    const list = cursor.group();
    attributes.push(...readAll(list, () => list.type().toLowerCase()));
  }
  while (MODIFIER.test(cursor.peek())) modifiers.push(cursor.next());
  return { modifiers, attributes, at };
}

function membersOf(cursor: Cursor, annotations: Annotations): Member[] {
  const type = cursor.type();
  if (type === '') return [];
  const name = cursor.peek() === '(' ? 'new' : cursor.type();
  const member = { ...annotations, name, parameters: [], handles: [] };
  const returning = (value: Expression): Block => [{ kind: 'return', value, at: annotations.at }];
  const field = (own: string): Member => fieldOf(annotations, own, firstValueOf(cursor, type));
  const bodyOf = (source: Cursor): (() => Block) => {
    const isShort = source.take('=>');
    const inside = source.peek() === '{' ? source.group() : source.until(';');
    let block: Block | undefined;
    return () => (block ??= isShort ? returning(expressionsIn(inside).expression()) : readSharpBlock(inside));
  };

  if (cursor.peek() === '(') {
    const parameters = expressionsIn(cursor.group()).parameters();
    const handedOn = cursor.until('{', '=>', ';');
    if (cursor.peek() === ';') return [];
    const body = bodyOf(cursor);
    // A constructor's call of another comes first.
    const first = name === 'new' && handedOn.take(':') ? readSharpBlock(handedOn) : [];
    return [{ ...member, kind: 'method', parameters, body: () => [...first, ...body()] }];
  }
  if (cursor.peek() === '=>') return [{ ...member, kind: 'property', body: bodyOf(cursor) }];
  if (cursor.peek() === '{') {
    const accessors = cursor.group();
    accessors.until('get');
    if (!accessors.take('get') || annotations.modifiers.includes('abstract')) return [];
    if (accessors.peek() === ';') return [field(name)];
    return [{ ...member, kind: 'property', body: bodyOf(accessors) }];
  }
  const fields = [field(name)];
  while (cursor.take(',')) fields.push(field(cursor.next()));
  return fields;
}

function firstValueOf(cursor: Cursor, type: string): Expression {
  return cursor.take('=') ? expressionsIn(cursor).expression() : emptyValueOf(type);
}

function statement(cursor: Cursor): Block {
  return readStatement(cursor, (at) => {
    const head = (): Expression => expressionsIn(cursor.group()).expression();
    if (cursor.peek() === '{') return readSharpBlock(cursor.group());
    if (cursor.take('if')) {
      const [test, yes] = [head(), statement(cursor)];
      return [{ kind: 'if', test, yes, no: cursor.take('else') ? statement(cursor) : [], at }];
    }
    if (cursor.take('switch')) return [switchOf(head(), casesOf(cursor.group()), at)];
    if (cursor.take('while') || cursor.take('for')) return [loopOf(head(), statement(cursor), at)];
    if (cursor.take('do')) return [loopOf(UNREAD, statement(cursor), at)];
    if (cursor.take('foreach')) {
      const inside = cursor.group();
      inside.until('in');
      const name = inside.peek(-1);
      inside.next();
      return [{ kind: 'each', name, of: expressionsIn(inside).expression(), body: statement(cursor), at }];
    }
    if (cursor.take('try')) return tryOf(cursor, at);
    if (cursor.take('using') || cursor.take('lock'))
      return cursor.peek() === '(' ? [...readSharpBlock(cursor.group()), ...statement(cursor)] : [];
    const simple = simpleStatement(cursor, at);
    cursor.take(';');
    return simple;
  });
}

function simpleStatement(cursor: Cursor, at: number): Block {
  const expressions = expressionsIn(cursor);
  if (cursor.take('break') || cursor.take('continue')) return [{ kind: 'break', at }];
  if (cursor.take('goto')) return [{ kind: 'goto', at }];
  const kind = (['return', 'throw'] as const).find((word) => cursor.take(word));
  if (kind !== undefined)
    return [{ kind, value: cursor.peek() === ';' ? NOTHING : expressions.expression(), at }];

  const start = cursor.index;
  cursor.take('const');
  const type = cursor.type();
  if (cursor.isWord() && cursor.peek(1) === '(' && !/^(?:|await|new|else)$/.test(type)) {
    cursor.index = start;
    return membersOf(cursor, { modifiers: [], attributes: [], at }).map(({ name, parameters, body }) => ({
      kind: 'declare',
      name,
      value: { kind: 'lambda', parameters, body: body() },
      at,
    }));
  }
  if (type === '' || !cursor.isWord() || !/^[=;,]$/.test(cursor.peek(1))) {
    cursor.index = start;
    return [{ kind: 'do', value: expressions.expression(), at }];
  }
  const declared: Statement[] = [];
  do declared.push({ kind: 'declare', name: cursor.next(), value: firstValueOf(cursor, type), at });
  while (cursor.take(','));
  return declared;
}

function tryOf(cursor: Cursor, at: number): Block {
  const body = statement(cursor);
  const rescues: Block[] = [];
  while (cursor.take('catch')) {
    const caught = cursor.until('{');
    caught.take('(');
    const [type, rescue] = [caught.type(), statement(cursor)];
    if (catchesRefusals(type)) rescues.push(rescue);
  }
  const last = cursor.take('finally') ? statement(cursor) : [];
  return [{ kind: 'try', body, rescue: rescues[0], at }, ...last];
}

function casesOf(cursor: Cursor): { tests: Expression[]; body: Block }[] {
  const isLabel = (): boolean =>
    cursor.peek() === 'case' || (cursor.peek() === 'default' && cursor.peek(1) === ':');
  return readAll(cursor, () => {
    const tests: Expression[] = [];
    if (!isLabel()) return [];
    let isDefault = false;
    for (; isLabel(); cursor.take(':')) {
      if (cursor.next() === 'default') isDefault = true;
      else tests.push(expressionsIn(cursor.until(':')).expression());
    }
    const body = readAll<Statement>(cursor, () => statement(cursor), isLabel);
    return { tests: isDefault ? [] : tests, body };
  });
}
