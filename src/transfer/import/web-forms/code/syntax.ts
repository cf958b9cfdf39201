/** As much of C# and Visual Basic as decides what a visitor gets. Visual Basic's names are in lower case. */
import type { Place } from '../../conversion/report.js';
import type { MarkupNode } from '../syntax/nodes.js';

export type Literal = string | number | boolean | null;

/** Operators are spelled as in C#, and an index is a call. */
export type Expression =
  | { readonly kind: 'literal'; readonly value: Literal }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'member'; readonly of: Expression; readonly name: string; readonly isOptional?: boolean }
  | { readonly kind: 'call'; readonly of: Expression; readonly args: readonly Expression[] }
  | { readonly kind: 'not'; readonly of: Expression }
  | { readonly kind: 'binary'; readonly sign: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'assign'; readonly sign: string; readonly to: Expression; readonly value: Expression }
  | { readonly kind: 'new'; readonly type: string; readonly args: readonly Expression[] }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  | { readonly kind: 'cast'; readonly type: string; readonly of: Expression }
  | { readonly kind: 'is'; readonly type: string; readonly of: Expression; readonly as?: string | undefined }
  | { readonly kind: 'lambda'; readonly parameters: readonly Parameter[]; readonly body: Block }
  /** What is not followed, with the parts of it that are. */
  | { readonly kind: 'other'; readonly parts: readonly Expression[] };

/** `at` is an offset in the file. */
export type Statement = { readonly at: number } & (
  | { readonly kind: 'do' | 'return' | 'throw'; readonly value: Expression }
  | { readonly kind: 'declare'; readonly name: string; readonly value: Expression }
  | { readonly kind: 'if'; readonly test: Expression; readonly yes: Block; readonly no: Block }
  | { readonly kind: 'each'; readonly name: string; readonly of: Expression; readonly body: Block }
  | { readonly kind: 'try'; readonly body: Block; readonly rescue: Block | undefined }
  /** What a `break` leaves. */
  | { readonly kind: 'breakable'; readonly body: Block }
  | { readonly kind: 'break' | 'goto' }
  /** The markup between two code blocks. */
  | { readonly kind: 'markup'; readonly node: MarkupNode }
);

export type Block = readonly Statement[];

export interface Parameter {
  readonly name: string;
  readonly usual?: Expression | undefined;
  /** It is what an extension method is called on. */
  readonly isSelf?: boolean;
  readonly takesRest?: boolean;
}

export interface CodeFile {
  readonly path: string;
  readonly isBasic: boolean;
  /** The namespaces and types that it imports, in lower case. An alias is "name=type". */
  readonly imports: string[];
  placeOf(at: number): Place;
}

/** What is said of a class or a member before its name, in lower case. */
export interface Annotations {
  readonly modifiers: readonly string[];
  readonly attributes: readonly string[];
  readonly at: number;
}

export interface Member extends Annotations {
  /** A property's getter is a method with no parameters. A constructor is named "new". */
  readonly kind: 'method' | 'property' | 'field';
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** The events that a Handles clause names, without their objects. */
  readonly handles: readonly string[];
  /** Of a field, it returns the first value. It is read when first needed. */
  readonly body: () => Block;
}

/** A class, or one part of a partial one. */
export interface ClassPart extends Annotations {
  /** With its namespace, in lower case. */
  readonly name: string;
  /** As they were written, without type arguments. The first may be a class. */
  readonly bases: string[];
  readonly members: Member[];
  readonly file: CodeFile;
}

export const NOTHING: Expression = { kind: 'literal', value: null };
export const ZERO: Expression = { kind: 'literal', value: 0 };
export const UNREAD: Expression = { kind: 'other', parts: [] };

/** A switch or a Select, as a chain of tests. A case with no test is the default. */
export function switchOf(
  subject: Expression,
  cases: readonly { readonly tests: readonly Expression[]; readonly body: Block }[],
  at: number,
  sign = '==',
): Statement {
  const chain = cases.reduceRight<Block>(
    (no, { tests, body }) => {
      if (tests.length === 0) return no;
      const test = tests
        .map((right): Expression => ({ kind: 'binary', sign, left: subject, right }))
        .reduce((left, right) => ({ kind: 'binary', sign: '||', left, right }));
      return [{ kind: 'if', test, yes: body, no, at }];
    },
    cases.find(({ tests }) => tests.length === 0)?.body ?? [],
  );
  return { kind: 'breakable', body: chain, at };
}

/** A body that may run any number of times, as one that may run once. */
export function loopOf(test: Expression, body: Block, at: number): Statement {
  const once: Statement = { kind: 'if', test: { kind: 'other', parts: [test] }, yes: body, no: [], at };
  return { kind: 'breakable', body: [once], at };
}

/** A field, or a property that only holds a value. */
export function fieldOf(annotations: Annotations, name: string, value: Expression): Member {
  const body = (): Block => [{ kind: 'return', value, at: annotations.at }];
  return { ...annotations, kind: 'field', name, parameters: [], handles: [], body };
}

/** What a field or a variable of the type holds until it is given a value. */
export function emptyValueOf(type: string): Expression {
  if (/^bool(?:ean)?$/i.test(type)) return { kind: 'literal', value: false };
  return isNumberType(type) ? ZERO : NOTHING;
}

export function isNumberType(type: string): boolean {
  return /^(?:u?int(?:eger|\d\d)?|long|short|byte|decimal|double|float|single)$/i.test(type);
}

/** Whether a catch of this type takes what a missing session or a check throws. */
export function catchesRefusals(type: string): boolean {
  return !/(?:sql|oledb|db|io|threadabort|smtp|web|timeout)exception$/i.test(type);
}
