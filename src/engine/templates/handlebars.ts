/**
 * All that the engine takes from Handlebars: its syntax tree, and its lexer for the exact positions that the tree and
 * its errors leave out. The lexer is private to Handlebars, which is why package.json pins an exact version.
 */
import Handlebars from 'handlebars';
import { type Position, SOURCE_START, type TemplateError } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import type { Source } from './source.js';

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
const lexer: Lexer = Object.assign(Object.create(stockLexer) as Lexer, {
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

function nextToken(): string {
  const token = lexer.lex();
  return typeof token === 'string' ? token : (parser.terminals_[token] ?? 'EOF');
}

function tokenPosition(): Position {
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

interface Literal extends Located {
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

interface OpenBlock {
  name: string | undefined;
  /** One, plus one for each `else if`, which nests as well. */
  levels: number;
  readonly at: Position;
}

const BLOCK_OPENERS = new Set(['OPEN_BLOCK', 'OPEN_INVERSE', 'OPEN_PARTIAL_BLOCK']);
const LITERAL_HINT = 'To show two braces as text, write \\{{.';

export function parse(source: Source): Program {
  if (source.text.length > LIMITS.sourceLength) {
    throw tooLarge(source, `${LIMITS.sourceLength.toLocaleString('en')} characters`, SOURCE_START);
  }
  new TokenCheck(source).run();
  try {
    return parseTokens(source.text);
  } catch (error) {
    throw syntaxError(source, error);
  }
}

/**
 * Reads the tokens ahead of the parser, whose time grows with the square of the nesting, and which
 * reports an unclosed block or tag at the end of the file rather than where it began.
 */
class TokenCheck {
  readonly #blocks: OpenBlock[] = [];
  #openTag: Position | undefined;
  #previous = '';
  #depth = 0;
  #parentheses = 0;
  #tags = 0;

  constructor(private readonly source: Source) {}

  run(): void {
    lexer.setInput(this.source.text);
    for (let count = 0, token = this.#next(); token !== 'EOF'; token = this.#next()) {
      this.#accept(token, tokenPosition());
      this.#checkLimits(++count);
      this.#previous = token;
    }
    if (this.#openTag !== undefined) throw this.#unclosedTag(this.#openTag);
    const block = this.#blocks.at(-1);
    if (block?.name !== undefined) {
      throw this.#fail(`{{#${block.name}}} is never closed. Add {{/${block.name}}}.`, block.at);
    }
  }

  #next(): string {
    try {
      return nextToken();
    } catch {
      throw this.#fail(`This comment or raw block is never closed. ${LITERAL_HINT}`, tokenPosition());
    }
  }

  #accept(token: string, at: Position): void {
    const block = this.#blocks.at(-1);
    if (token === 'OPEN_SEXPR') this.#parentheses++;
    else if (token === 'CLOSE_SEXPR') this.#parentheses = Math.max(0, this.#parentheses - 1);
    else if (token === 'COMMENT') this.#tags++;
    else if (token === 'INVALID' && this.#openTag !== undefined)
      throw this.#invalidCharacter(this.#openTag, at);
    else if (token.startsWith('OPEN') && token !== 'OPEN_BLOCK_PARAMS') this.#beginTag(token, at);
    else if (token.startsWith('CLOSE') && token !== 'CLOSE_BLOCK_PARAMS') this.#openTag = undefined;
    else if (BLOCK_OPENERS.has(this.#previous) && block !== undefined) block.name = lexer.yytext;
    else if (this.#previous === 'OPEN_ENDBLOCK') this.#endBlock(lexer.yytext, this.#openTag ?? at);
  }

  #beginTag(token: string, at: Position): void {
    if (this.#openTag !== undefined) throw this.#unclosedTag(this.#openTag);
    this.#openTag = at;
    this.#tags++;
    if (BLOCK_OPENERS.has(token)) this.#blocks.push({ name: undefined, levels: 0, at });
    const block = this.#blocks.at(-1);
    if (block !== undefined && (BLOCK_OPENERS.has(token) || token === 'OPEN_INVERSE_CHAIN')) {
      block.levels++;
      this.#depth++;
    }
  }

  #endBlock(name: string, at: Position): void {
    const block = this.#blocks.pop();
    if (block === undefined) throw this.#fail(`{{/${name}}} closes nothing: no block is open here.`, at);
    if (block.name !== undefined && block.name !== name) {
      throw this.#fail(
        `{{/${name}}} does not match {{#${block.name}}}, opened on line ${block.at.line}.`,
        at,
      );
    }
    this.#depth -= block.levels;
  }

  #checkLimits(tokens: number): void {
    let limit: string | undefined;
    if (this.#tags > LIMITS.tags) limit = `${LIMITS.tags.toLocaleString('en')} {{…}} tags`;
    if (tokens > LIMITS.tokens) limit = `${LIMITS.tokens.toLocaleString('en')} names, values and brackets`;
    if (this.#depth + this.#parentheses > LIMITS.syntaxDepth) {
      limit = `${LIMITS.syntaxDepth} blocks and parentheses inside one another`;
    }
    if (limit !== undefined) throw tooLarge(this.source, limit, tokenPosition());
  }

  #invalidCharacter(tag: Position, at: Position): TemplateError {
    const character = lexer.yytext;
    if (character === '"' || character === "'") return this.#fail('This quote is never closed.', at);
    // The lexer takes a word for a name only when it sees what may follow one.
    if (/[<}\w]/.test(character)) return this.#unclosedTag(tag);
    return this.#fail(`"${character}" cannot stand inside {{…}}. ${LITERAL_HINT}`, at);
  }

  #unclosedTag(at: Position): TemplateError {
    return this.#fail(`This {{ has no matching }}. ${LITERAL_HINT}`, at);
  }

  #fail(problem: string, at: Position): TemplateError {
    return this.source.error('template-syntax', problem, at);
  }
}

function syntaxError(source: Source, error: unknown): TemplateError {
  const { message, lineNumber, column } = error as Error & { lineNumber?: number; column?: number };
  if (lineNumber !== undefined) {
    const at = { line: lineNumber, column: (column ?? 0) + 1 };
    return source.error('template-syntax', `${message.replace(/ - \d+:\d+$/, '')}.`, at);
  }
  const token = lexer.yytext.slice(0, 40);
  const problem = token === '' ? 'The template ends too early.' : `"${token}" is not expected here.`;
  let hint = token.startsWith('}}}') ? ' Put a space between }} and a brace that follows it.' : '';
  if (token === '=') hint = ' A name with signs in it goes in square brackets: [@type]="Event".';
  return source.error('template-syntax', problem + hint, tokenPosition());
}

function tooLarge(source: Source, limit: string, at: Position): TemplateError {
  return source.error('template-too-large', `A template may hold at most ${limit}.`, at);
}
