/** Cuts C# or Visual Basic into tokens, without its comments, and walks over them. */
import type { MarkupNode } from '../syntax/nodes.js';
import type { Block } from './syntax.js';

export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'sign' | 'markup';
  /** In Visual Basic a word is in lower case, and the end of a statement's line is the sign "\n". */
  readonly text: string;
  readonly at: number;
  readonly node?: MarkupNode;
}

const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const SHARP = new RegExp(
  [
    String.raw`(?<skip>\s+|//.*|/\*[^]*?(?:\*/|$)|#.*)`,
    String.raw`(?<string>\$?@\$?"[^"]*(?:""[^"]*)*"?|\$"(?:\{[^{}\n]{0,300}\}|\\.|[^"\\\n])*"?|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'(?:\\.\w{0,4}|[^'\\\n])')`,
    String.raw`@?(?<word>${WORD})`,
    String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
    String.raw`\?\?=?|\?\.(?!\d)|=>|&&|\|\||\+\+|--|::|[-+*/|&!=<>]=|[^]`,
  ].join('|'),
  'gu',
);
const BASIC = new RegExp(
  [
    String.raw`(?<skip>_[^\S\n]*(?:'.*)?\n|[^\S\n]+|(?:['‘’]|rem\b|#(?:if|else|end|region|const|external)).*)`,
    String.raw`(?<string>\$?["“”][^"“”]*(?:""[^"“”]*)*(?:["“”]c?)?)`,
    String.raw`(?<word>${WORD}|\[${WORD}\])\$?`,
    String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
    String.raw`\?\.|<>|:=|[-+*/&<>]=|[^]`,
  ].join('|'),
  'giu',
);
/** A line of Visual Basic that ends with one of these goes on. */
const GOES_ON = /^(?:[,({.&+=*-]|<>|[-+&:<>]=|and|or|andalso|orelse|is|isnot|\n)$/;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const DEEPEST = 200;

/** The code is nested too deeply, or takes too many steps, to be followed. */
export class TooComplex extends Error {
  override readonly name = 'TooComplex';
}

/** `offset` is where the code begins in its file. */
export function tokenise(code: string, isBasic: boolean, offset = 0): Token[] {
  const tokens: Token[] = [];
  for (const { 0: whole, index, groups = {} } of code.matchAll(isBasic ? BASIC : SHARP)) {
    const { skip, string, word, number } = groups;
    const [at, last] = [offset + index, tokens.at(-1)];
    if (skip !== undefined || (whole === '\n' && last?.kind !== 'string' && GOES_ON.test(last?.text ?? '\n')))
      continue;
    if (last?.kind === 'sign' && last.text === '\n' && /^[)}]$/.test(whole)) tokens.pop();
    if (string !== undefined) tokens.push(...stringTokens(string, isBasic, at));
    else if (word === undefined)
      tokens.push({ kind: number === undefined ? 'sign' : 'number', text: whole, at });
    else tokens.push({ kind: 'word', text: isBasic ? word.replace(/[[\]]/g, '').toLowerCase() : word, at });
  }
  return tokens;
}

/** An interpolated string is the sum of its parts. */
function stringTokens(written: string, isBasic: boolean, at: number): Token[] {
  const [, prefix = '', inside = ''] = /^([$@]*).([^]*?)(?:["'“”]c?)?$/i.exec(written) ?? [];
  const text =
    isBasic || prefix.includes('@') ? inside.replaceAll('""', '"') : inside.replace(/\\(["'\\])/g, '$1');
  if (!prefix.includes('$')) return [{ kind: 'string', text, at }];
  const sign = (one: string): Token => ({ kind: 'sign', text: one, at });
  const parts = text
    .split(/\{([^{}]{1,300})\}/, 101)
    .flatMap((part, index): Token[] =>
      index % 2 === 0
        ? [{ kind: 'string', text: part, at }]
        : [sign('+'), sign('('), ...tokenise(part, isBasic, at), sign(')'), sign('+')],
    );
  return [sign('('), ...parts, sign(')')];
}

export class Cursor {
  index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    readonly isBasic: boolean,
    private depth = 0,
  ) {}

  get isDone(): boolean {
    return this.index >= this.tokens.length;
  }

  get at(): number {
    return (this.tokens[this.index] ?? this.tokens.at(-1))?.at ?? 0;
  }

  token(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  /** The word or sign that comes next, or that many later. Empty for anything else. */
  peek(ahead = 0): string {
    const token = this.token(ahead);
    return token?.kind === 'word' || token?.kind === 'sign' ? token.text : '';
  }

  isWord(ahead = 0): boolean {
    return this.token(ahead)?.kind === 'word';
  }

  next(): string {
    return this.tokens[this.index++]?.text ?? '';
  }

  /** Moves past these, if they come next in this order. */
  take(...texts: string[]): boolean {
    const isThere = texts.every((text, ahead) => this.peek(ahead) === text);
    if (isThere) this.index += texts.length;
    return isThere;
  }

  /** Moves past one token, or a pair of brackets with all that is in it. */
  skip(): void {
    const [opener, closer] = [this.peek(), this.token()?.kind === 'sign' ? CLOSERS[this.peek()] : undefined];
    this.index++;
    for (let open = closer === undefined ? 0 : 1; open > 0 && !this.isDone; this.index++)
      open += this.peek() === opener ? 1 : this.peek() === closer ? -1 : 0;
  }

  /** Moves past a pair of brackets, and gives what is in it. */
  group(): Cursor {
    const start = this.index;
    this.skip();
    return this.#between(start + 1, Math.max(start + 1, this.index - 1));
  }

  /** Moves up to the first of these that is in no brackets, and gives what lay before it. */
  until(...ends: string[]): Cursor {
    const start = this.index;
    while (!this.isDone && !ends.includes(this.peek())) this.skip();
    return this.since(start);
  }

  since(start: number): Cursor {
    return this.#between(start, this.index);
  }

  /** Reads something that may hold more of its kind. */
  nested<Result>(read: () => Result): Result {
    if (++this.depth > DEEPEST) throw new TooComplex();
    const result = read();
    this.depth--;
    return result;
  }

  /** A dotted name, without its type arguments. One that may be null keeps its "?". Empty if no type comes next. */
  type(): string {
    let name = '';
    if (this.take('global', this.isBasic ? '.' : '::')) return this.type();
    while (this.isWord()) {
      name += this.next();
      this.skipTypeArguments();
      if (!(this.isWord(1) && this.take('.'))) break;
      name += '.';
    }
    if (name !== '' && this.peek() === '?' && (this.peek(1) === ')' || /^[=;,){]$/.test(this.peek(2))))
      name += this.next();
    while (!this.isBasic && this.peek() === '[' && /^[\],]$/.test(this.peek(1))) {
      this.skip();
      name += '[]';
    }
    return name;
  }

  skipTypeArguments(): void {
    if (this.isBasic && this.peek() === '(' && this.peek(1) === 'of') this.skip();
    if (this.isBasic || this.peek() !== '<') return;
    for (let ahead = 0, open = 0; ahead < 100; ahead++) {
      if (!this.isWord(ahead) && !/^[<>,.?[\]]$/.test(this.peek(ahead))) return;
      open += this.peek(ahead) === '<' ? 1 : this.peek(ahead) === '>' ? -1 : 0;
      if (open > 0) continue;
      this.index += ahead + 1;
      return;
    }
  }

  #between(start: number, end: number): Cursor {
    return new Cursor(this.tokens.slice(start, end), this.isBasic, this.depth + 1);
  }
}

/** Calls `read` until the cursor is done or `isEnd`, and moves on where it takes nothing. */
export function readAll<Item>(
  cursor: Cursor,
  read: () => Item | readonly Item[],
  isEnd = (): boolean => false,
): Item[] {
  const items: (Item | readonly Item[])[] = [];
  while (!cursor.isDone && !isEnd()) {
    const start = cursor.index;
    items.push(read());
    if (cursor.index === start) cursor.skip();
  }
  return items.flat() as Item[];
}

/** The markup that comes next, or else what `read` makes of the code at that offset. */
export function readStatement(cursor: Cursor, read: (at: number) => Block): Block {
  const [{ at }, node] = [cursor, cursor.token()?.node];
  if (node === undefined) return cursor.nested(() => read(at));
  cursor.next();
  return [{ kind: 'markup', node, at }];
}
