/** The few things that can be learnt from C# or Visual Basic without running it. */

import type { MarkupFile } from '../syntax/markup-file.js';

/** A string literal of either language, with its text as a group. */
export const STRING = String.raw`"([^"\\\n]*)"`;

/** Strings stay, since a comment's sign may stand in one. */
export function withoutComments(code: string, isBasic: boolean): string {
  const pattern = isBasic
    ? /("[^"\n]*")|'.*/g
    : /((?<!\\)"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])')|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  return code.replace(pattern, '$1');
}

export interface CodeBehind {
  /** With the file's server scripts, and without comments. */
  readonly text: string;
  /** Each "id.property" that it gives a value, in lower case. */
  readonly assigned: ReadonlySet<string>;
}

export function readCodeBehind(file: MarkupFile, source = ''): CodeBehind {
  const text = withoutComments([source, ...file.scripts.map(({ code }) => code)].join('\n'), file.isBasic);
  const assignments = text.matchAll(/\b(\w+\.\w+)\s*[+&]?=(?!=)/g);
  return { text, assigned: new Set(Array.from(assignments, ([, target = '']) => target.toLowerCase())) };
}

/** The text that the code gives a property of its page. `property` is a pattern. */
export function literalGivenTo(property: string, { text }: CodeBehind): string | undefined {
  const target = String.raw`(?<![\w.])(?:(?:this|Me|base)\.)?(?:Page\.)?${property}`;
  return new RegExp(String.raw`${target}\s*=\s*${STRING}[ \t]*(?:;|$)`, 'im').exec(text)?.[1];
}
