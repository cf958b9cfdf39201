/**
 * Decides which of the markup between `<% %>` blocks to show, without running them. It is what a first-time visitor
 * gets where a condition is about the visitor, and otherwise the first branch. A loop has nothing to repeat.
 */
import { withoutComments } from '../application/code-behind.js';
import { isBlank, type MarkupNode } from '../syntax/nodes.js';

const ABOUT_VISITOR =
  /authenticated|role|admin|logged|signed_?in|authori[sz]ed|permission|rights|session|cookie|postback|request\s*[.[(]|user|error|message|debug|\bcan_?(?:edit|delete|add|manage)/i;
const NEGATIONS = [
  /^[\s(]*(?:!|Not\b)/i,
  /(?<![!<>])==?\s*(?:null|false|""|string\.empty)|\bIs\s+Nothing\b|(?:!=|<>)\s*(?:true|"[^"]+")/i,
  /IsNullOr|IsNothing/i,
];

type Step = { readonly type: 'open' | 'else'; readonly holds: boolean } | { readonly type: 'close' };

export interface Run {
  readonly nodes: MarkupNode[];
  /** Otherwise it is statements, with any markup that they hide. */
  readonly isShown: boolean;
}

export function holdsForNewVisitor(condition: string): boolean {
  const holds = (term: string): boolean => {
    if (/^[\s(]*false[\s)]*$/i.test(term)) return false;
    return !ABOUT_VISITOR.test(term) || NEGATIONS.filter((negation) => negation.test(term)).length % 2 === 1;
  };
  return condition
    .split(/\|\||\bOr(?:Else)?\b/i)
    .some((either) => either.split(/&&|\bAnd(?:Also)?\b/i).every(holds));
}

export function runsOf(siblings: readonly MarkupNode[], isBasic: boolean): Run[] {
  const runs: Run[] = [];
  const open: { isShown: boolean; isDecided: boolean }[] = [];
  let wasDecided = false;
  const take = (code: string): void => {
    for (const step of stepsOf(code, isBasic)) {
      if (step.type === 'close') wasDecided = open.pop()?.isDecided ?? false;
      else {
        const isTooLate: boolean = step.type === 'else' && wasDecided;
        const isShown = step.holds && !isTooLate && open.at(-1)?.isShown !== false;
        open.push({ isShown, isDecided: step.holds || isTooLate });
      }
    }
  };
  let head = '';
  for (const node of siblings) {
    const isStatement = node.kind === 'code' && node.form === 'statement';
    // With no brace, a head governs what comes next.
    const isGoverned = head !== '' && !isStatement && !isBlank(node);
    if (isGoverned) take(`${head} {`);
    if (isStatement) take(`${head} ${node.code}`);
    const isShown = !isStatement && open.at(-1)?.isShown !== false;
    if (isGoverned) take('}');
    if (!isBlank(node)) head = isStatement && !isBasic ? danglingHead(node.code) : '';
    if (runs.at(-1)?.isShown === isShown) runs.at(-1)?.nodes.push(node);
    else runs.push({ nodes: [node], isShown });
  }
  return runs;
}

/** Whether a statement only goes on with, or ends, one that began earlier. */
export function isContinuation(code: string): boolean {
  return /^(?:\}|\{$|(?:else|elseif|end|next|loop|case|wend)\b)/i.test(code);
}

export function opensBlock(code: string, isBasic: boolean): boolean {
  return stepsOf(code, isBasic).reduce((depth, { type }) => depth + (type === 'close' ? -1 : 1), 0) > 0;
}

function stepsOf(code: string, isBasic: boolean): Step[] {
  return (isBasic ? basicSteps : sharpSteps)(withoutComments(code, isBasic));
}

/** The `if`, `else` or loop that C# code ends with, whose body is yet to come. */
function danglingHead(code: string): string {
  const tail = withoutQuotedBraces(withoutComments(code, false)).split(/[{}]/).at(-1) ?? '';
  const head = (
    /\bfor\s*\(/.test(tail) && !/;\s*$/.test(tail) ? 'for' : (tail.split(';').at(-1) ?? '')
  ).trim();
  return /^(?:if|else|for|foreach|while)\b/.test(head) ? head : '';
}

function withoutQuotedBraces(code: string): string {
  return code.replace(/(?<!\\)"(?:\\.|[^"\\\n])*"|'.'/g, (literal) => literal.replace(/[{}]/g, ' '));
}

function sharpSteps(code: string): Step[] {
  return Array.from(
    withoutQuotedBraces(code).matchAll(/([^{}]*)([{}]|$)/g),
    ([, before = '', brace]): Step[] => {
      if (brace !== '{') return brace === '}' ? [{ type: 'close' }] : [];
      const head = /\bfor\s*\(/.test(before) ? 'for' : before.slice(before.lastIndexOf(';') + 1).trim();
      const [, isElse, condition] = /^(else\b)?\s*(?:if\b(.*))?/s.exec(head) ?? [];
      const holds =
        condition === undefined
          ? !/^(?:for|foreach|while|do|switch|catch)\b/.test(head)
          : holdsForNewVisitor(condition);
      return [{ type: isElse === undefined ? 'open' : 'else', holds }];
    },
  ).flat();
}

function basicSteps(code: string): Step[] {
  return code
    .replace(/\s_\n/g, ' ')
    .split('\n')
    .flatMap((written): Step[] => {
      const line = written.trim();
      if (/^(?:End\s+(?:If|While|Select)|Next|Loop|Wend)\b/i.test(line)) return [{ type: 'close' }];
      if (/^(?:For|While|Do|Select)\b/i.test(line)) return [{ type: 'open', holds: false }];
      // An If with a statement after its Then opens nothing.
      const [whole, isElse, condition] =
        /^(?:(Else)\s*)?(?:If\b((?:(?!\bThen\b).)*)(?:Then)?)?$/i.exec(line) ?? [];
      if (!whole) return [];
      const holds = condition === undefined || holdsForNewVisitor(condition);
      return isElse === undefined ? [{ type: 'open', holds }] : [{ type: 'close' }, { type: 'else', holds }];
    });
}
