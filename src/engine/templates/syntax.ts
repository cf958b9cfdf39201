/** Handlebars' syntax tree, typed as it really is: its own declarations mark nothing as optional. */
import type { Position } from '../basics/errors.js';

export interface Located {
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

export interface Block extends Call {
  readonly type: 'BlockStatement';
  readonly program?: Program;
  readonly inverse?: Program;
}

interface Other extends Located {
  readonly type:
    'CommentStatement' | 'PartialStatement' | 'PartialBlockStatement' | 'Decorator' | 'DecoratorBlock';
}

export type Statement = Content | Mustache | Block | Other;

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
