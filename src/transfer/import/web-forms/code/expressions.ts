/** Reads an expression of either language. What it does not know becomes `other`, and is never an error. */
import {
  type Block,
  type Expression,
  type Literal,
  NOTHING,
  type Parameter,
  UNREAD,
  ZERO,
} from './syntax.js';
import { type Cursor, readAll } from './tokens.js';

/** Reads the statements of a lambda's body. */
export type BodyReader = (cursor: Cursor) => Block;

const ranked = (...levels: string[]): Map<string, number> =>
  new Map(levels.flatMap((level, rank) => level.split(' ').map((sign) => [sign, rank + 1] as const)));

const SHARP_RANKS = ranked('??', '||', '&&', '| ^', '&', '== !=', 'is as < > >= <=', '+ -', '* / %');
const BASIC_RANKS = ranked(
  'or orelse xor',
  'and andalso',
  '= <> is isnot like < > >= <=',
  '&',
  '+ -',
  '* / \\ mod',
);
const TIGHTEST = 20;
const SHARP_SIGNS = new Map(Object.entries({ '|': '||', '&': '&&' }));
/** `=` and `<>` stay, since unlike `Is` they take Nothing for an empty text or a zero. */
const BASIC_SIGNS = new Map(
  Object.entries({ or: '||', orelse: '||', and: '&&', andalso: '&&', is: '==', isnot: '!=', '&': '+' }),
);
const CONSTANTS = new Map<string, Literal>(
  Object.entries({ true: true, false: false, null: null, nothing: null }),
);
const SELVES = new Map(Object.entries({ me: 'this', myclass: 'this', mybase: 'base' }));

/** The variable that stands for the object of a With block. */
export const WITH = ' with';

export class ExpressionReader {
  constructor(
    private readonly cursor: Cursor,
    private readonly readBody: BodyReader,
  ) {}

  /** In C#, that includes an assignment. */
  expression(): Expression {
    const { cursor } = this;
    return cursor.nested(() => {
      const test = this.#binary(1);
      if (cursor.isBasic) return test;
      if (/^(?:[-+*/|&]|\?\?)?=$/.test(cursor.peek()))
        return { kind: 'assign', sign: cursor.next().slice(0, -1), to: test, value: this.expression() };
      if (!cursor.take('?')) return test;
      const yes = this.expression();
      cursor.take(':');
      return { kind: 'choice', test, yes, no: this.expression() };
    });
  }

  /** A value with its members and calls, and no operator. */
  operand(): Expression {
    const { cursor } = this;
    for (let of = this.#primary(); ;) {
      const sign = cursor.peek();
      if ((sign === '.' || sign === '?.') && cursor.isWord(1)) {
        cursor.next();
        of = { kind: 'member', of, name: this.#name(), isOptional: sign === '?.' };
      } else if (sign === '(' || sign === '[') of = { kind: 'call', of, args: this.#group() };
      else if (cursor.take('?', '[')) cursor.index--;
      else if (cursor.take('++') || cursor.take('--'))
        of = { kind: 'assign', sign: '', to: of, value: UNREAD };
      else return of;
    }
  }

  /** All that is left, between commas. */
  list(): Expression[] {
    const { cursor } = this;
    return readAll(cursor, () => {
      if (cursor.isWord() && /^:=?$/.test(cursor.peek(1))) cursor.index += 2;
      const isOut = !cursor.isBasic && cursor.take('out');
      if (isOut && cursor.isWord(1)) cursor.next();
      const item = this.expression();
      cursor.until(',');
      cursor.take(',');
      return isOut ? { kind: 'assign', sign: '', to: item, value: UNREAD } : item;
    });
  }

  /** All that is left, as the parameters of a method. */
  parameters(): Parameter[] {
    const { cursor } = this;
    return readAll(cursor, () => {
      const isSelf = cursor.take('this');
      cursor.take('byval');
      const takesRest = cursor.take('params') || cursor.take('paramarray');
      let name = '';
      while (!cursor.isDone && !/^(?:[,=]|as)$/.test(cursor.peek())) {
        if (cursor.isWord()) name = cursor.peek();
        if (cursor.peek(1) === '<') name = cursor.type() && cursor.peek();
        cursor.skip();
      }
      cursor.until(',', '=');
      const usual = cursor.take('=') ? this.expression() : undefined;
      cursor.take(',');
      return { name, usual, isSelf, takesRest };
    });
  }

  #within(cursor: Cursor): ExpressionReader {
    return new ExpressionReader(cursor, this.readBody);
  }

  #group(): Expression[] {
    return this.#within(this.cursor.group()).list();
  }

  #name(): string {
    const name = this.cursor.next();
    this.cursor.skipTypeArguments();
    return name;
  }

  #binary(least: number): Expression {
    const { cursor } = this;
    const [ranks, signs] = cursor.isBasic ? [BASIC_RANKS, BASIC_SIGNS] : [SHARP_RANKS, SHARP_SIGNS];
    let left = cursor.nested(() => this.#unary());
    for (let rank; (rank = ranks.get(cursor.peek()) ?? 0) >= least;) {
      const sign = cursor.next();
      if (sign === 'as') cursor.type();
      else if (sign === 'is' && !cursor.isBasic) left = this.#pattern(left);
      else left = { kind: 'binary', sign: signs.get(sign) ?? sign, left, right: this.#binary(rank + 1) };
    }
    return left;
  }

  #pattern(of: Expression): Expression {
    const { cursor } = this;
    if (cursor.take('not')) return { kind: 'not', of: cursor.nested(() => this.#pattern(of)) };
    if (!cursor.isWord() || CONSTANTS.has(cursor.peek()))
      return { kind: 'binary', sign: '==', left: of, right: this.operand() };
    return { kind: 'is', of, type: cursor.type(), as: cursor.isWord() ? cursor.next() : undefined };
  }

  #unary(): Expression {
    const { cursor } = this;
    if (cursor.take(cursor.isBasic ? 'not' : '!'))
      return { kind: 'not', of: this.#binary(cursor.isBasic ? (BASIC_RANKS.get('=') ?? 0) : TIGHTEST) };
    if (cursor.take('-')) return { kind: 'binary', sign: '-', left: ZERO, right: this.#binary(TIGHTEST) };
    if (['await', 'addressof', 'ref', '++', '--'].some((word) => cursor.take(word)))
      return this.#binary(TIGHTEST);
    if (cursor.isBasic && cursor.take('typeof')) {
      const [of, sign] = [this.operand(), cursor.next()];
      const test: Expression = { kind: 'is', of, type: cursor.type() };
      return sign === 'isnot' ? { kind: 'not', of: test } : test;
    }
    const start = cursor.index;
    const type = !cursor.isBasic && cursor.take('(') ? cursor.type() : '';
    const isCast =
      type !== '' &&
      cursor.take(')') &&
      (cursor.peek() === '(' || (cursor.isWord() && !SHARP_RANKS.has(cursor.peek())));
    if (isCast) return { kind: 'cast', type, of: this.#binary(TIGHTEST) };
    cursor.index = start;
    return this.operand();
  }

  #primary(): Expression {
    const { cursor } = this;
    const [kind, text] = [cursor.token()?.kind, cursor.peek()];
    if (kind === 'string') return { kind: 'literal', value: cursor.next() };
    if (kind === 'number') return { kind: 'literal', value: parseFloat(cursor.next()) };
    if (text === '{') return { kind: 'list', items: this.#group() };
    if (text === '.' && cursor.isBasic) return { kind: 'name', name: WITH };
    const lambda = this.#lambda();
    if (lambda !== undefined) return lambda;
    if (text === '(') return this.#group()[0] ?? UNREAD;
    if (kind !== 'word') return UNREAD;
    if (cursor.take('new')) return this.#creation();
    if (!cursor.isBasic && cursor.take('default')) {
      if (cursor.peek() === '(') cursor.skip();
      return NOTHING;
    }

    const [name, constant] = [this.#name(), CONSTANTS.get(text)];
    if (constant !== undefined) return { kind: 'literal', value: constant };
    if (!cursor.isBasic) return { kind: 'name', name };
    if (!/^(?:i?if|ctype|directcast|trycast)$/.test(name) || cursor.peek() !== '(')
      return { kind: 'name', name: SELVES.get(name) ?? name };
    const [first = UNREAD, second = UNREAD, third] = this.#group();
    if (name.endsWith('if'))
      return third
        ? { kind: 'choice', test: first, yes: second, no: third }
        : { kind: 'binary', sign: '??', left: first, right: second };
    return first;
  }

  #creation(): Expression {
    const { cursor } = this;
    const type = cursor.type();
    const args = /^[([]$/.test(cursor.peek()) ? this.#group() : [];
    if (cursor.isBasic && !cursor.take('from')) cursor.take('with');
    const items = cursor.peek() === '{' ? this.#group() : [];
    const isList = items.length > 0 && items.every(({ kind }) => kind !== 'assign' && kind !== 'binary');
    return isList ? { kind: 'list', items } : { kind: 'new', type, args };
  }

  #lambda(): Expression | undefined {
    const { cursor } = this;
    const start = cursor.index;
    const keyword = (cursor.isBasic ? ['function', 'sub'] : ['delegate']).find((word) => cursor.take(word));
    if (cursor.isBasic && keyword === undefined) return undefined;
    const isBare = cursor.peek() !== '(';
    const names = isBare ? [{ name: keyword === undefined ? cursor.next() : '' }] : cursor.group();
    if (keyword === undefined && !cursor.take('=>')) {
      cursor.index = start;
      return undefined;
    }
    const parameters = Array.isArray(names) ? names : this.#within(names).parameters();
    if (cursor.isBasic && cursor.take('as')) cursor.type();
    const isBlock = cursor.isBasic ? keyword === 'sub' || cursor.peek() === '\n' : cursor.peek() === '{';
    const { at } = cursor;
    const body: Block = isBlock ? this.readBody(cursor) : [{ kind: 'return', value: this.expression(), at }];
    return { kind: 'lambda', parameters, body };
  }
}
