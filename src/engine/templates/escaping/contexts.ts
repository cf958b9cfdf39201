import type { Position } from '../../basics/errors.js';
import type { BlockNode, ControlNode, OutlineNode, TextNode } from '../outline.js';
import type { Source } from '../source.js';
import { type HtmlState, scanHtml, TEXT_STATE } from './html-scanner.js';
import {
  ambiguousPosition,
  commonEscaper,
  describeState,
  escaperAt,
  filterAt,
  stateAfterValue,
} from './positions.js';

const MOST_STATES = 64;
const MOST_SCANNED_CHARACTERS = 5_000_000;
const COST_OF_A_NODE = 20;

/** Every state that the HTML can be in at one point, over all the ways through earlier blocks. */
type States = readonly HtmlState[];

/**
 * Follows the HTML through every branch of an outline, and notes on each value its escaper, on each
 * control its filter and on each text its tags. A fragment must end between tags, as it began.
 */
export class ContextAnalysis {
  #scanned = 0;
  /** The start of the last tag or comment seen: where an unclosed one most likely began. */
  #lastOpening: Position = { line: 1, column: 1 };

  constructor(private readonly source: Source) {}

  analyse(fragment: readonly OutlineNode[]): void {
    const unclosed = this.#follow(fragment, [TEXT_STATE]).find((state) => state.mode !== 'text');
    if (unclosed === undefined) return;
    const problem = `The markup ends inside ${describeState(unclosed)}. Close it before the end of its template or block.`;
    throw this.source.error('unbalanced-markup', problem, this.#lastOpening);
  }

  #follow(nodes: readonly OutlineNode[], from: States): States {
    let states = from;
    for (const node of nodes) {
      this.source.checkAt(node.at, () => {
        states = distinct(this.#after(node, states));
        this.#scanned += states.length * (COST_OF_A_NODE + (node.kind === 'text' ? node.text.length : 0));
        if (states.length > MOST_STATES || this.#scanned > MOST_SCANNED_CHARACTERS) throw ambiguousPosition();
      });
    }
    return states;
  }

  #after(node: OutlineNode, states: States): States {
    switch (node.kind) {
      case 'text':
        return this.#afterText(node, states);
      case 'output':
        for (const state of states)
          node.escaper = commonEscaper(node.escaper, escaperAt(state, node.expression));
        return [...states, ...states.map(stateAfterValue)];
      case 'block':
        return [...this.#afterBody(node, states), ...this.#follow(node.otherwise, states)];
      default:
        return this.#afterControl(node, states);
    }
  }

  #afterText(node: TextNode, states: States): States {
    let lastTag = -1;
    const after = states.map((state) =>
      scanHtml(state, node.text, {
        tag(tag) {
          // If any branch makes it a server tag, it counts as one.
          if (node.tags.get(tag.end)?.runat !== true) node.tags.set(tag.end, tag);
          lastTag = tag.start;
        },
        unfinished: (start) => (node.unfinishedTag = start),
      }),
    );
    const open = after.find((state) => state.mode !== 'text');
    if (open !== undefined) {
      const opening = open.mode === 'rawText' ? lastTag : node.text.lastIndexOf('<');
      if (opening >= 0) this.#lastOpening = this.source.advance(node.at, opening);
    }
    return after;
  }

  /** A loop's body can also begin in any state that it ends in. */
  #afterBody(node: BlockNode, states: States): States {
    let ends = this.#follow(node.body, states);
    if (node.helper !== 'each') return ends;
    for (let starts = states; ; ends = this.#follow(node.body, starts)) {
      const reachable = distinct([...starts, ...ends]);
      if (reachable.length === starts.length) return ends;
      starts = reachable;
    }
  }

  #afterControl(node: ControlNode, states: States): States {
    for (const filter of states.map(filterAt)) {
      if (node.filter !== undefined && node.filter !== filter) throw ambiguousPosition();
      node.filter = filter;
    }
    if (node.kind !== 'component') {
      const outer = this.#lastOpening;
      this.analyse(node.body);
      this.#lastOpening = outer;
    }
    return [...states, ...states.map(stateAfterValue)];
  }
}

function distinct(states: States): States {
  if (states.length < 2) return states;
  return [...new Map(states.map((state) => [Object.values(state).join('|'), state])).values()];
}
