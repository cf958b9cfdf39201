import { fstatSync, readSync, writeSync } from 'node:fs';
import { MEDIA_LIMITS } from '../limits.js';

const PIECE_BYTES = 1024 * 1024;

/** Why a file cannot be made safe. The message follows "since", as in "since it is damaged". */
export class Uncleanable extends Error {
  override readonly name = 'Uncleanable';
}

export function damaged(what: string, at: number): Uncleanable {
  return new Uncleanable(`it is damaged or incomplete: ${what} at byte ${at.toLocaleString('en')}`);
}

/** From `start` up to, but not including, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** What a file and its parts have in common. */
interface Medium {
  read(into: Buffer, at: number): void;
  write(bytes: Buffer, at: number): void;
  isChanged: boolean;
  /** What is left to spend, so that no file can make its reader go round in circles. */
  steps: number;
  bytes: number;
}

/** Bytes that are changed where they stand. Nothing moves, so every offset in the file stays right. */
export class Patchable {
  private constructor(
    private readonly medium: Medium,
    private readonly offset: number,
    readonly size: number,
  ) {}

  static ofFile(descriptor: number): Patchable {
    return Patchable.#of(fstatSync(descriptor).size, {
      read: (into, at) => readSync(descriptor, into, 0, into.length, at),
      write(bytes, at) {
        for (let done = 0; done < bytes.length;)
          done += writeSync(descriptor, bytes, done, bytes.length - done, at + done);
      },
    });
  }

  static ofBuffer(buffer: Buffer): Patchable {
    return Patchable.#of(buffer.length, {
      read: (into, at) => buffer.copy(into, 0, at),
      write: (bytes, at) => bytes.copy(buffer, at),
    });
  }

  static #of(size: number, access: Pick<Medium, 'read' | 'write'>): Patchable {
    const budget = { steps: 1_000_000 + size / 16, bytes: 64 * PIECE_BYTES + 16 * size };
    return new Patchable({ ...access, ...budget, isChanged: false }, 0, size);
  }

  get isChanged(): boolean {
    return this.medium.isChanged;
  }

  /** The same bytes, counted from the start of the range. */
  part({ start, end }: Range): Patchable {
    this.#check(start, end - start);
    return new Patchable(this.medium, this.offset + start, end - start);
  }

  /** Throws unless all of them are there. */
  read(at: number, length: number): Buffer {
    this.#check(at, length);
    if (length > MEDIA_LIMITS.tagBytes) throw new Uncleanable('one of its tags is too large to be read');
    if (--this.medium.steps < 0 || (this.medium.bytes -= length) < 0)
      throw new Uncleanable('it has too many parts to be read');
    const bytes = Buffer.allocUnsafe(length);
    this.medium.read(bytes, this.offset + at);
    return bytes;
  }

  /** As many of them as there are. */
  peek(at: number, length: number): Buffer {
    return at < 0 || at >= this.size ? Buffer.alloc(0) : this.read(at, Math.min(length, this.size - at));
  }

  /** In Latin-1, which has a character for each byte. */
  text(at: number, length: number): string {
    return this.peek(at, length).toString('latin1');
  }

  textIn({ start, end }: Range): string {
    return this.text(start, end - start);
  }

  /** Up to the first match, or else to the end, or else as much as a tag may have. */
  textUntil(at: number, end: RegExp): string {
    for (let length = 512; ; length = Math.min(4 * length, MEDIA_LIMITS.tagBytes)) {
      const text = this.text(at, length);
      const found = text.search(end);
      if (found >= 0) return text.slice(0, found);
      if (text.length < length || length === MEDIA_LIMITS.tagBytes) return text;
    }
  }

  /** An unsigned number of 1 to 8 bytes. One beyond 2^53 is rounded, and is beyond any file. */
  number(at: number, length: number, isLittleEndian = false): number {
    const bytes = this.read(at, length);
    return (isLittleEndian ? bytes.reverse() : bytes).reduce((sum, byte) => sum * 256 + byte, 0);
  }

  write(at: number, content: Buffer | string): void {
    const bytes = typeof content === 'string' ? Buffer.from(content, 'latin1') : content;
    if (this.read(at, bytes.length).equals(bytes)) return;
    this.medium.write(bytes, this.offset + at);
    this.medium.isChanged = true;
  }

  fill({ start, end }: Range, byte = 0): void {
    this.#check(start, end - start);
    for (let at = start; at < end; at += PIECE_BYTES)
      this.write(at, Buffer.alloc(Math.min(PIECE_BYTES, end - at), byte));
  }

  /** Each place where one of the signs stands, a megabyte at a time, and within that in the order of the signs. */
  *search(signs: readonly string[]): Generator<[sign: string, at: number]> {
    const overlap = Math.max(...signs.map(({ length }) => length)) - 1;
    for (let start = 0; start < this.size; start += PIECE_BYTES) {
      const piece = this.peek(start, PIECE_BYTES + overlap);
      for (const sign of signs)
        for (let at = -1; (at = piece.indexOf(sign, at + 1, 'latin1')) >= 0 && at < PIECE_BYTES;)
          yield [sign, start + at];
    }
  }

  #check(at: number, length: number): void {
    if (at < 0 || length < 0 || at + length > this.size)
      throw damaged('a part is cut short', this.offset + Math.min(at, this.size));
  }
}
