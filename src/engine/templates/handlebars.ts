/** The parts of Handlebars' generated parser that give exact positions, which its errors leave out. */
import Handlebars from 'handlebars';
import type { Position } from '../basics/errors.js';
import type { Program } from './syntax.js';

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
