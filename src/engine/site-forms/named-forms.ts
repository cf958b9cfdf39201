import { foldCase } from '../names.js';
import { tokensOf } from '../templates/lexer.js';

/** The case-folded names that a source gives to `form` in writing. */
export function formKeysOf(source: string): string[] {
  const tokens = tokensOf(source);
  return tokens.flatMap(({ type, text }, index) => {
    const isArgument = tokens[index - 2]?.type === 'OPEN' && tokens[index - 1]?.text === 'form';
    return type === 'STRING' && isArgument ? foldCase(text) : [];
  });
}
