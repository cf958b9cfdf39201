/** Where a log file gets a line, a terminal gets its one line redrawn. */
const REDRAW_MS = 100;
const NEW_LINE_MS = 2_000;

/** A command's voice. The result goes to standard output, and all else to standard error. */
export class Terminal {
  #shownAt = Date.now();
  #isLineOpen = false;

  constructor(readonly isJson: boolean) {}

  /** Call it as often as you like. Quick work shows none. */
  readonly progress = (doing: string, done?: number, total?: number): void => {
    const { isTTY, columns } = process.stderr;
    if (Date.now() - this.#shownAt < (isTTY ? REDRAW_MS : NEW_LINE_MS)) return;
    this.#shownAt = Date.now();
    const counts = [done, total].flatMap((count) => count?.toLocaleString('en') ?? []).join(' of ');
    const line = printable(counts === '' ? doing : `${doing}: ${counts}`);
    // A container's terminal may not know its width.
    const shown = columns > 0 ? line.slice(0, columns - 1) : line;
    process.stderr.write(isTTY ? `\r\x1b[2K${shown}` : `${line}\n`);
    this.#isLineOpen = isTTY;
  };

  note(text: string): void {
    this.#write(process.stderr, printable(text));
  }

  warn = (warning: string): void => {
    this.note(`Warning: ${warning}`);
  };

  /** With `--json`, `data` on one line. Otherwise `text`. */
  result(data: object, text: string): void {
    this.#write(process.stdout, this.isJson ? JSON.stringify(data) : printable(text));
  }

  fail(message: string, details: object): void {
    if (this.isJson) this.result({ error: { message, ...details } }, '');
    else this.note(`Error: ${message}`);
  }

  #write(stream: NodeJS.WriteStream, text: string): void {
    if (this.#isLineOpen) process.stderr.write('\r\x1b[2K');
    this.#isLineOpen = false;
    if (text !== '') stream.write(`${text}\n`);
  }
}

/** Names and sources come from other people, and must not drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** "1 page", "1,200 pages" */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
