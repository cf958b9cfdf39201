/** Divides siblings into the markup that a new visitor saw, and the `<% %>` blocks with the markup that they hid. */
import { isInert, type MarkupNode } from '../syntax/nodes.js';
import type { Scope } from './scope.js';

export interface Run {
  readonly nodes: MarkupNode[];
  readonly isShown: boolean;
}

export function runsOf({ application, file }: Scope, siblings: readonly MarkupNode[]): Run[] {
  const isHidden = (node: MarkupNode | undefined): boolean =>
    node !== undefined && application.guards.hides(file, node);
  const runs: Run[] = [];
  for (const [index, node] of siblings.entries()) {
    const isStatement = node.kind === 'code' && node.form === 'statement';
    // White space between hidden nodes goes with them, so that they make one slot.
    const isAmongHidden =
      isInert(node) &&
      runs.at(-1)?.isShown === false &&
      (isHidden(siblings[index + 1]) ||
        (isHidden(siblings[index - 1]) && siblings[index + 1]?.kind === 'code'));
    const isShown = !isStatement && !isAmongHidden && !isHidden(node);
    if (runs.at(-1)?.isShown === isShown) runs.at(-1)?.nodes.push(node);
    else runs.push({ nodes: [node], isShown });
  }
  return runs;
}

/** Whether a statement only goes on with, or ends, one that began earlier. */
export function isContinuation(code: string): boolean {
  return /^(?:\}|\{$|(?:else|elseif|end|next|loop|case|wend)\b)/i.test(code);
}
