import { Fault, type Place, type Position, TemplateError, type TemplateErrorCode } from '../basics/errors.js';

const EXCERPT_REACH = 60;

/** A template's text, and the means to point into it. */
export class Source {
  #lineStarts: number[] | undefined;

  constructor(
    /** How errors name it, such as `layout "site"`. */
    readonly label: string,
    readonly text: string,
  ) {}

  error(code: TemplateErrorCode, problem: string, at: Position, suggestion?: string): TemplateError {
    return new TemplateError(new Fault(code, problem, suggestion), this.#place(at));
  }

  /** Gives a Fault its place here. Any other error passes through. */
  locate(error: unknown, at: Position): unknown {
    return error instanceof Fault ? new TemplateError(error, this.#place(at)) : error;
  }

  /** Runs `check`, and gives any Fault that it throws its place here. */
  checkAt<Result>(at: Position, check: () => Result): Result {
    try {
      return check();
    } catch (error) {
      throw this.locate(error, at);
    }
  }

  /** The position that lies `characters` after `from`. */
  advance(from: Position, characters: number): Position {
    const starts = this.#starts();
    const offset = (starts[from.line - 1] ?? 0) + from.column - 1 + characters;
    let line = from.line;
    while ((starts[line] ?? Infinity) <= offset) line++;
    return { line, column: offset - (starts[line - 1] ?? 0) + 1 };
  }

  #starts(): number[] {
    return (this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
    ]);
  }

  #place({ line, column }: Position): Place {
    const starts = this.#starts();
    const whole = this.text.slice(starts[line - 1], starts[line]).trimEnd();
    const from = Math.max(0, column - 1 - EXCERPT_REACH);
    const shown = whole.slice(from, column - 1 + EXCERPT_REACH).replaceAll('\t', ' ');
    const excerpt = `${shown.toWellFormed()}\n${' '.repeat(column - 1 - from)}^`;
    return { template: this.label, line, column, excerpt };
  }
}
