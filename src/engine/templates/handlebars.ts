/**
 * All that the engine takes from Handlebars: its syntax tree, and its lexer for the exact positions that the tree and
 * its errors leave out. The lexer is private to Handlebars, which is why package.json pins an exact version.
 */
import Handlebars from 'handlebars';
import type { Position } from '../basics/errors.js';

interface Lexer {
  setInput(text: string): void;
  lex(): number | string;
  unput(text: string): void;
  readonly yytext: string;
  /** What has been read, and what has not. */
  matched: string;
  _input: string;
  readonly yylloc: { readonly first_line: number; readonly first_column: number };
}

const parser = (Handlebars as unknown as { Parser: { lexer: Lexer; terminals_: Record<number, string> } })
  .Parser;
const stockLexer = parser.lexer;
let input = '';

/** The stock lexer copies the whole source at each `{{!--`, and keeps the copies: gigabytes, for thousands of comments. */
export const lexer: Lexer = Object.assign(Object.create(stockLexer) as Lexer, {
  setInput(text: string): void {
    stockLexer.setInput.call(lexer, (input = text));
  },
  unput(text: string): void {
    const unread = text.length + lexer._input.length;
    lexer.matched = lexer._input = '';
    stockLexer.unput.call(lexer, text);
    lexer._input = input.slice(-unread);
  },
});

/** Handlebars' own parse. A host application may use the same copy of Handlebars, so its lexer is put back. */
export function parseTokens(text: string): Program {
  parser.lexer = lexer;
  try {
    return Handlebars.parse(text) as unknown as Program;
  } finally {
    parser.lexer = stockLexer;
  }
}

/** The tokens of a source that parses, each with the offset at which it ends. */
export function tokensOf(text: string): { type: string; text: string; end: number }[] {
  const tokens = [];
  lexer.setInput(text);
  for (let type = nextToken(); type !== 'EOF'; type = nextToken())
    tokens.push({ type, text: lexer.yytext, end: text.length - lexer._input.length });
  return tokens;
}

export function nextToken(): string {
  const token = lexer.lex();
  return typeof token === 'string' ? token : (parser.terminals_[token] ?? 'EOF');
}

export function tokenPosition(): Position {
  const { first_line: line, first_column: column } = lexer.yylloc;
  return { line, column: column + 1 };
}

/** The syntax tree, typed as it really is: Handlebars' own declarations mark nothing as optional. */
interface Located {
  readonly loc: { readonly start: { readonly line: number; readonly column: number } };
}

export interface Path extends Located {
  readonly type: 'PathExpression';
  readonly data: boolean;
  readonly depth: number;
  readonly parts: readonly string[];
  readonly original: string;
}

export interface Literal extends Located {
  readonly type: 'StringLiteral' | 'NumberLiteral' | 'BooleanLiteral' | 'NullLiteral' | 'UndefinedLiteral';
  readonly value?: string | number | boolean | null;
}

export interface Call extends Located {
  readonly path: Value;
  readonly params: readonly Value[];
  readonly hash?: { readonly pairs: readonly (Located & { readonly key: string; readonly value: Value })[] };
}

export type Value = Path | Literal | (Call & { readonly type: 'SubExpression' });

export interface Content extends Located {
  readonly type: 'ContentStatement';
  readonly value: string;
  /** Before white space control trimmed it. */
  readonly original: string;
}

export interface Mustache extends Call {
  readonly type: 'MustacheStatement';
  readonly escaped: boolean;
}

export interface BlockStatement extends Call {
  readonly type: 'BlockStatement';
  readonly program?: Program;
  readonly inverse?: Program;
}

interface Other extends Located {
  readonly type:
    'CommentStatement' | 'PartialStatement' | 'PartialBlockStatement' | 'Decorator' | 'DecoratorBlock';
}

export type Statement = Content | Mustache | BlockStatement | Other;

export interface Program {
  readonly body: readonly Statement[];
  readonly blockParams?: readonly string[];
}

export function positionOf({ loc }: Located): Position {
  return { line: loc.start.line, column: loc.start.column + 1 };
}

/** The plain name that a tag or sub-expression begins with, if it begins with one. */
export function calleeOf({ path }: Call): string | undefined {
  return path.type === 'PathExpression' && path.parts[0] === path.original ? path.original : undefined;
}
