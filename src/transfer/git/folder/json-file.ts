import type { z } from 'zod';
import { Problem } from '../../../platform/http/problem.js';
import { parseInput } from '../../../platform/http/validation.js';
import { broken, positionIn } from './errors.js';

export function readJson(file: string, text: string, onConflict = 'Keep what should stay.'): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const marker = text.search(/^<{7}/m);
    if (marker >= 0)
      throw broken({
        file,
        ...positionIn(text, marker),
        code: 'conflict-markers',
        message: `This has conflict markers. ${onConflict}`,
      });
    const offset = /at position (\d+)/.exec(message)?.[1];
    const at = offset === undefined ? {} : positionIn(text, Number(offset));
    throw broken({
      file,
      ...at,
      code: 'invalid-json',
      message: `This is not valid JSON: ${message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ')}.`,
    });
  }
}

export function checkJson<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
  json: unknown,
): z.output<Schema> {
  try {
    return parseInput(schema, json);
  } catch (error) {
    throw error instanceof Problem ? broken({ file, code: 'invalid-json', message: error.message }) : error;
  }
}

export function writeJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
