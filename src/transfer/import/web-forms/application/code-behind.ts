/** The few things that can be learnt from C# or Visual Basic without running it. */

/** A string literal of either language, with its text as a group. */
export const STRING = String.raw`"([^"\\\n]*)"`;

/** Strings stay, since a comment's sign may stand in one. */
export function withoutComments(code: string, isBasic: boolean): string {
  const pattern = isBasic
    ? /("[^"\n]*")|'.*/g
    : /((?<!\\)"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])')|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  return code.replace(pattern, '$1');
}

export class CodeBehind {
  readonly #assigned: ReadonlySet<string>;

  constructor(readonly code: string) {
    const assignments = code.matchAll(/\b(\w+\.\w+)\s*[+&]?=(?!=)/g);
    this.#assigned = new Set(Array.from(assignments, ([, target = '']) => target.toLowerCase()));
  }

  assigns(id: string, property: string): boolean {
    return this.#assigned.has(`${id}.${property}`.toLowerCase());
  }

  get title(): string | undefined {
    return this.#literalGivenTo(String.raw`(?:Header\.)?Title`);
  }

  get masterFile(): string | undefined {
    return this.#literalGivenTo('MasterPageFile');
  }

  #literalGivenTo(property: string): string | undefined {
    const target = String.raw`(?<![\w.])(?:(?:this|Me|base)\.)?(?:Page\.)?${property}`;
    return new RegExp(String.raw`${target}\s*=\s*${STRING}[ \t]*(?:;|$)`, 'im').exec(this.code)?.[1];
  }
}
