import type { FormAnswer } from '../../engine/index.js';

/** An answer as mail and spreadsheets show it. */
export function answerText({ value }: Pick<FormAnswer, 'value'>): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return [value].flat().join('; ');
}
