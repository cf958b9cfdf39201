import type { Position } from './CodeEditor';

export function positionAt(source: string, offset: number): Position {
  const lines = source.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
