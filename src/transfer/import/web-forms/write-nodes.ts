import { excerpt } from '../conversion/report.js';
import { writeRenderCall } from './controls/scripts.js';
import { writeControl } from './controls/write-control.js';
import { convertExpression, findingForExpression } from './markup/expressions.js';
import { displacePlaceholders, type Finding, leaveSlot, type Scope } from './markup/scope.js';
import { constantOf, writeValue } from './markup/values.js';
import {
  type CodeNode,
  isBlank,
  isInert,
  liftPlaceholders,
  type MarkupNode,
  writtenBy,
} from './syntax/nodes.js';

const FINDINGS: Partial<Record<CodeNode['form'], Finding>> = {
  script: {
    code: 'server-code',
    message: 'A server script is not imported. Write what it did in a code-behind.',
  },
  include: {
    code: 'server-code',
    message: 'A server include is not imported. Make a component of the file, and place that.',
  },
};

/** Converts a list of siblings. Text passes through as it is. */
export function writeNodes(scope: Scope, siblings: readonly MarkupNode[]): void {
  for (const { nodes, isShown } of runsOf(scope, liftPlaceholders(siblings).map(asExpressionIfSo))) {
    if (!isShown) leaveStatements(scope, nodes);
    else for (const node of nodes) writeNode(scope, node);
  }
}

function writeNode(scope: Scope, node: MarkupNode): void {
  if (node.kind === 'text') scope.out.html(node.text);
  else if (node.kind === 'code') writeCode(scope, node);
  else writeControl(scope, node);
}

function asExpressionIfSo(node: MarkupNode): MarkupNode {
  const code = node.kind === 'code' && node.form === 'statement' ? writtenBy(node.code) : undefined;
  return node.kind === 'code' && code !== undefined ? { ...node, form: 'expression', code } : node;
}

function findingFor(first: MarkupNode, hidesMarkup: boolean): Finding | undefined {
  if (first.kind !== 'code' || first.form !== 'statement') {
    const message =
      'Code hid this from a new visitor, or may have, so it is left out. If it is for everyone, put it back.';
    return { code: 'hidden-by-code', message };
  }
  if (isContinuation(first.code) && !hidesMarkup) return undefined;
  const advice = hidesMarkup
    ? 'The markup that it governs is left out, since a new visitor may not have seen it. If it is for everyone, put it back.'
    : 'Write in what it showed, or do it in a code-behind.';
  return { code: 'server-code', message: `"${excerpt(first.code, 50)}" is not run. ${advice}` };
}

function leaveStatements(scope: Scope, nodes: readonly MarkupNode[]): void {
  const [first] = nodes as [MarkupNode];
  const hidesMarkup = nodes.some((node) => node.kind !== 'code' && !isBlank(node));
  leaveSlot(
    scope,
    { start: first.start, end: nodes.at(-1)?.end ?? first.end },
    findingFor(first, hidesMarkup),
  );
  displacePlaceholders(scope, nodes);
}

function writeCode(scope: Scope, node: CodeNode): void {
  const { out } = scope;
  if (node.form === 'comment') out.comment(node.code);
  else if (node.form !== 'expression' && node.form !== 'builder') leaveSlot(scope, node, FINDINGS[node.form]);
  else if (!writeRenderCall(scope, node)) {
    const value = convertExpression(scope, node);
    const isWritable =
      constantOf(value) !== undefined || (out.takes('value') && (out.isBetweenTags || !scope.isCautious));
    if (value === undefined || !isWritable) leaveSlot(scope, node, findingForExpression(node));
    else
      writeValue(scope, value, !node.isEncoded ? 'html' : out.state.mode === 'value' ? 'attribute' : 'text');
  }
}

interface Run {
  readonly nodes: MarkupNode[];
  readonly isShown: boolean;
}

/** Divides siblings into the markup that a new visitor saw, and the `<% %>` blocks with the markup that they hid. */
function runsOf({ application, file }: Scope, siblings: readonly MarkupNode[]): Run[] {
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
function isContinuation(code: string): boolean {
  return /^(?:\}|\{$|(?:else|elseif|end|next|loop|case|wend)\b)/i.test(code);
}
