/** Reads the classes and statements of Visual Basic. It passes over what it does not know. */
import { ExpressionReader, WITH } from './expressions.js';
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
  type Statement,
  switchOf,
  UNREAD,
  fieldOf,
} from './syntax.js';
import { type Cursor, readAll, readStatement } from './tokens.js';

const MODIFIER =
  /^(?:public|private|protected|friend|shared|readonly|writeonly|const|dim|overridable|overrides|overloads|shadows|must(?:inherit|override)|not(?:inheritable|overridable)|partial|async|withevents|default|declare|delegate)$/;
const ENDS_BLOCK = /^(?:end|endif|else|elseif|case|catch|finally|next|loop|wend)$/;
/** As C# has them. */
const MODIFIERS = new Map(Object.entries({ shared: 'static', overrides: 'override' }));

/** The variable that holds what a function returns if it names no value. */
export const RESULT = ' result';

const expressionsIn = (cursor: Cursor): ExpressionReader => new ExpressionReader(cursor, lambdaBody);

export function readBasicBlock(cursor: Cursor, ends?: RegExp): Block {
  const isEnd = (): boolean => ends?.test(cursor.peek()) === true;
  return readAll<Statement>(cursor, () => statement(cursor), isEnd);
}

export function readBasicClasses(cursor: Cursor, file: CodeFile, script?: ClassPart): ClassPart[] {
  const open: { prefix: string; part?: ClassPart | undefined }[] = [{ prefix: '', part: script }];
  return readAll<ClassPart>(cursor, () => {
    const { prefix = '', part: owner } = open.at(-1) ?? {};
    const annotations = annotationsOf(cursor);
    const keyword = cursor.peek();
    if (/^(?:class|module|structure)$/.test(keyword)) {
      cursor.next();
      const [modifiers, name] = [[...annotations.modifiers, keyword], prefix + cursor.type()];
      const part: ClassPart = { ...annotations, modifiers, name, bases: [], members: [], file };
      open.push({ prefix: `${part.name}.`, part });
      return part;
    }
    if (cursor.take('imports')) {
      const name = cursor.type();
      file.imports.push(cursor.take('=') ? `${name}=${cursor.type()}` : name);
    } else if (cursor.take('namespace')) open.push({ prefix: `${prefix}${cursor.type()}.` });
    else if (cursor.take('inherits')) owner?.bases.push(cursor.type());
    else if (keyword === 'interface' || keyword === 'enum') upToEnd(cursor, keyword);
    else if (!cursor.take('end')) owner?.members.push(...membersOf(cursor, annotations));
    else if (/^(?:class|module|structure|namespace)$/.test(cursor.next())) open.pop();
    cursor.until('\n', ':');
    cursor.next();
    return [];
  });
}

function annotationsOf(cursor: Cursor): Annotations {
  while (cursor.take('\n') || cursor.take(':'));
  const [modifiers, attributes, { at }]: [string[], string[], Cursor] = [[], [], cursor];
  while (cursor.take('<')) {
    const list = cursor.until('>');
    attributes.push(...readAll(list, () => list.type()));
    cursor.take('>');
    cursor.take('\n');
  }
  for (; MODIFIER.test(cursor.peek()); cursor.next())
    modifiers.push(MODIFIERS.get(cursor.peek()) ?? cursor.peek());
  return { modifiers, attributes, at };
}

/** Moves past the End of what has begun, and gives what lay before it. */
function upToEnd(cursor: Cursor, keyword: string): Cursor {
  const start = cursor.index;
  for (let open = 1; !cursor.isDone; cursor.index++) {
    if (cursor.peek() === 'end' && cursor.peek(1) === keyword && --open === 0) break;
    if (cursor.peek() !== keyword || cursor.peek(1) !== '(') continue;
    // A lambda of several lines has an End of its own.
    cursor.next();
    cursor.skip();
    if (cursor.peek() === '\n' || cursor.peek() === 'as') open++;
  }
  const inside = cursor.since(start);
  cursor.index += 2;
  return inside;
}

function membersOf(cursor: Cursor, annotations: Annotations): Member[] {
  const { at, modifiers } = annotations;
  const keyword = ['sub', 'function', 'property'].find((word) => cursor.take(word));
  if (keyword === undefined && modifiers.length === 0) return [];
  if (keyword === undefined)
    return variablesOf(cursor).map((one) => fieldOf(annotations, one.name, one.value));
  if (modifiers.some((word) => /^(?:mustoverride|declare|delegate)$/.test(word))) return [];

  const name = cursor.type();
  const parameters = cursor.peek() === '(' ? expressionsIn(cursor.group()).parameters() : [];
  const empty = firstValueOf(cursor);
  cursor.until('handles', '\n', ':');
  cursor.take('handles');
  const events = cursor.until('\n', ':');
  const handles = readAll(events, () => events.type().split('.').slice(1));
  const isAutomatic =
    keyword === 'property' && !/^[gs]et$/.test(cursor.peek(MODIFIER.test(cursor.peek(1)) ? 2 : 1));
  if (isAutomatic) return [fieldOf(annotations, name, empty)];

  let inside = upToEnd(cursor, keyword);
  if (keyword === 'property') {
    inside.until('get');
    inside.next();
    inside = upToEnd(inside, 'get');
  }
  let block: Block | undefined;
  const body = (): Block =>
    (block ??=
      keyword === 'sub'
        ? readBasicBlock(inside)
        : [{ kind: 'declare', name: RESULT, value: empty, at }, ...readBasicBlock(inside), leaving(at)]);
  const kind = keyword === 'property' ? keyword : 'method';
  return [{ ...annotations, kind, name, parameters, handles, body }];
}

function leaving(at: number): Statement {
  return { kind: 'return', value: { kind: 'name', name: RESULT }, at };
}

/** Reads any `As` and `=` after a name. */
function firstValueOf(cursor: Cursor): Expression {
  const isTyped = cursor.take('as');
  if (isTyped && cursor.peek() === 'new') return expressionsIn(cursor).expression();
  const type = isTyped ? cursor.type() : '';
  if (cursor.peek() === '(') cursor.skip();
  return cursor.take('=') ? expressionsIn(cursor).expression() : emptyValueOf(type);
}

function variablesOf(cursor: Cursor): { name: string; value: Expression }[] {
  const variables = [];
  do {
    const name = cursor.type();
    if (cursor.peek() === '(') cursor.skip();
    variables.push({ name, value: firstValueOf(cursor) });
  } while (cursor.take(','));
  return variables;
}

/** Up to the word that ends it or begins its next part. */
function block(cursor: Cursor): Block {
  return readBasicBlock(cursor, ENDS_BLOCK);
}

/** With its last line. */
function closedBlock(cursor: Cursor): Block {
  const body = block(cursor);
  cursor.until('\n', ':');
  return body;
}

function lambdaBody(cursor: Cursor): Block {
  if (cursor.peek() !== '\n') return statement(cursor);
  const body = block(cursor);
  cursor.index += 2;
  return body;
}

function statement(cursor: Cursor): Block {
  return readStatement(cursor, (at) => {
    const expressions = expressionsIn(cursor);
    const declared = (): Block =>
      variablesOf(cursor).map((variable) => ({ kind: 'declare', ...variable, at }));
    if (ENDS_BLOCK.test(cursor.peek()) || cursor.take('\n') || cursor.take(':')) return [];
    if (cursor.take('if')) return [ifOf(cursor, at)];
    if (cursor.take('select', 'case')) return [selectOf(cursor, at)];
    if (cursor.take('goto')) return [{ kind: 'goto', at }];
    if (cursor.take('on', 'error') || cursor.take('resume')) {
      cursor.until('\n', ':');
      return [];
    }
    if (cursor.take('try')) return tryOf(cursor, at);
    if (cursor.take('for', 'each')) {
      const name = cursor.next();
      cursor.until('in', '\n');
      cursor.take('in');
      return [{ kind: 'each', name, of: expressions.expression(), body: closedBlock(cursor), at }];
    }
    if (/^(?:for|while|do)$/.test(cursor.peek())) {
      cursor.until('\n', ':');
      return [loopOf(UNREAD, closedBlock(cursor), at)];
    }
    if (cursor.take('with'))
      return [{ kind: 'declare', name: WITH, value: expressions.expression(), at }, ...closedBlock(cursor)];
    if (cursor.take('using') || cursor.take('synclock')) return [...declared(), ...closedBlock(cursor)];
    if (['dim', 'const', 'static'].some((word) => cursor.take(word))) return declared();
    if (cursor.take('exit') || cursor.take('continue')) {
      const left = cursor.next();
      if (/^(?:sub|function|property)$/.test(left)) return [leaving(at)];
      return left === 'try' ? [] : [{ kind: 'break', at }];
    }
    const kind = (['return', 'throw'] as const).find((word) => cursor.take(word));
    if (kind !== undefined) return [{ kind, value: expressions.expression(), at }];
    return [{ kind: 'do', value: actionOf(cursor), at }];
  });
}

/** An assignment or a call. */
function actionOf(cursor: Cursor): Expression {
  const expressions = expressionsIn(cursor);
  const isHandler = cursor.take('addhandler');
  cursor.take('call');
  const to = expressions.operand();
  if (!/^[-+*/&]?=$/.test(cursor.peek()) && !isHandler)
    return to.kind === 'call' ? to : { kind: 'call', of: to, args: [] };
  const sign = cursor.next().replace(/[&,]/, '+').replace('=', '');
  return { kind: 'assign', sign, to, value: expressions.expression() };
}

function ifOf(cursor: Cursor, at: number): Statement {
  const test = expressionsIn(cursor).expression();
  cursor.until('then', '\n');
  cursor.take('then');
  if (!cursor.isDone && cursor.peek() !== '\n') {
    const line = (): Block => readBasicBlock(cursor, /^(?:\n|else)$/);
    return { kind: 'if', test, yes: line(), no: cursor.take('else') ? line() : [], at };
  }
  const yes = block(cursor);
  if (cursor.take('elseif') || cursor.take('else', 'if'))
    return { kind: 'if', test, yes, no: [cursor.nested(() => ifOf(cursor, cursor.at))], at };
  cursor.take('else');
  return { kind: 'if', test, yes, no: closedBlock(cursor), at };
}

function selectOf(cursor: Cursor, at: number): Statement {
  const subject = expressionsIn(cursor).expression();
  const cases = [];
  for (block(cursor); cursor.take('case');) {
    const tests = cursor.take('else') ? [] : expressionsIn(cursor.until('\n', ':')).list();
    cases.push({ tests, body: block(cursor) });
  }
  closedBlock(cursor);
  return switchOf(subject, cases, at, '=');
}

function tryOf(cursor: Cursor, at: number): Block {
  const body = block(cursor);
  const rescues: Block[] = [];
  while (cursor.take('catch')) {
    const caught = cursor.until('\n', ':');
    caught.until('as');
    caught.next();
    const [type, rescue] = [caught.type(), block(cursor)];
    if (catchesRefusals(type)) rescues.push(rescue);
  }
  cursor.take('finally');
  return [{ kind: 'try', body, rescue: rescues[0], at }, ...closedBlock(cursor)];
}
