/** Chooses the escaper of each value from where it stands in the HTML, and refuses a place where none is safe. */
import { Fault, type Position, SOURCE_START } from '../basics/errors.js';
import type { ControlFilter, Escaper } from '../basics/escapers.js';
import { type HtmlState, scanHtml, TEXT_STATE, URL_ATTRIBUTES } from './html-scanner.js';
import type { BlockNode, ControlNode, Expression, OutlineNode, TextNode } from './outline.js';
import type { Source } from './source.js';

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
  #lastOpening: Position = SOURCE_START;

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

/** Elements whose URL loads code into the page, or decides where its code is loaded from. */
const CODE_ELEMENTS = new Set(['base', 'embed', 'object', 'script']);
/** SVG elements that write their attributes into another element's, `href` included. */
const ANIMATION_ELEMENTS = new Set(['animate', 'set']);
/** Alpine, Vue, htmx and AngularJS run these attributes as script. */
const SCRIPTED_ATTRIBUTE = /^(?:on|[@:]|(?:data-)?(?:x-|v-|ng-|hx-on|hx-vars))/;
/** Where branches lead to two parts of a URL, the later of these is safe in both. */
const URL_ESCAPERS: readonly Escaper[] = ['urlPath', 'urlHost', 'urlRoot', 'url', 'urlPart'];

const unsafe = (problem: string): Fault => new Fault('unsafe-position', problem);

/** The escaper for a value at `state`. Throws, naming what to write instead, where none would be safe. */
function escaperAt(state: HtmlState, expression: Expression): Escaper {
  if (expression.kind === 'call' && expression.writesMarkup === true) {
    if (state.mode === 'text') return 'markup';
    throw unsafe(
      `"${expression.helper}" writes HTML, so it cannot stand in ${describeState(state)}. Move it between tags.`,
    );
  }
  switch (state.mode) {
    case 'text':
      return 'text';
    case 'comment':
    case 'declaration':
      return 'comment';
    case 'rawText':
      return rawTextEscaper(state, expression);
    case 'beforeValue':
    case 'value':
      return attributeEscaper(state, expression);
    default:
      throw unsafe(
        'A value cannot be part of a tag name or an attribute name. Choose between written names with {{#if}}, ' +
          'and write a literal "<" as &lt;.',
      );
  }
}

/** The filter for a placeholder or component at `state`. */
function filterAt(state: HtmlState): ControlFilter {
  if (state.mode === 'text') return 'html';
  if (state.mode === 'comment') return 'comment';
  const isTitle = state.mode === 'rawText' && (state.tag === 'title' || state.tag === 'textarea');
  if (isTitle && state.tail === '') return 'text';
  if (state.mode === 'value' && state.quote !== '' && attributeKind(state) === 'text') return 'text';
  throw unsafe(
    `Placeholders and components produce HTML, so they cannot stand in ${describeState(state)}. ` +
      'Move this one between tags, or use a value such as {{json page.title}} or {{url page.path}}.',
  );
}

/** Whether a template may have any value, a call such as `url "~/a"`, or a placeholder or component at `state`. */
export function isSafePlace(state: HtmlState, what: 'value' | 'url' | 'control'): boolean {
  const value = { kind: 'literal', value: '~/' } as const;
  const call = { kind: 'call', helper: 'url', args: [value], hash: new Map(), at: SOURCE_START } as const;
  try {
    if (what === 'control') filterAt(state);
    else escaperAt(state, what === 'url' ? call : value);
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** One escaper for a value that branches can reach in two states. */
function commonEscaper(first: Escaper | undefined, second: Escaper): Escaper {
  if (first === undefined || first === second) return second;
  const ranks = [first, second].map((escaper) => URL_ESCAPERS.indexOf(escaper));
  const common = ranks.includes(-1) ? undefined : URL_ESCAPERS[Math.max(...ranks)];
  if (common === undefined) throw ambiguousPosition();
  return common;
}

function ambiguousPosition(): Fault {
  return new Fault(
    'unbalanced-markup',
    'Where this stands in the HTML depends on an earlier block. Close in each branch the tags and quotes it opens.',
  );
}

/** The state once a value that is not empty has been written. */
function stateAfterValue(state: HtmlState): HtmlState {
  const next = scanHtml(state, 'x');
  return next.stage === 'scheme' ? { ...next, stage: 'computed', scheme: '' } : next;
}

function describeState({ mode, tag, attribute }: HtmlState): string {
  if (mode === 'comment') return 'an HTML comment';
  if (mode === 'rawText') return `a <${tag}> element`;
  if (mode === 'value' || mode === 'beforeValue') return `the ${attribute} attribute of <${tag}>`;
  return tag === '' ? 'a tag' : `the <${tag}> tag`;
}

function rawTextEscaper({ tag, tail }: HtmlState, expression: Expression): Escaper {
  if (tag === 'script') {
    if (calls(expression, 'json')) return 'script';
    throw unsafe(
      'In a <script>, a value must be written with the json helper and no quotes: {{json page.title}}.',
    );
  }
  if (tail !== '')
    throw unsafe(`After "<", a value could end the <${tag}> element. Put a space between them.`);
  return tag === 'style' ? 'css' : 'text';
}

function attributeKind({ tag, attribute }: HtmlState): 'script' | 'code' | 'css' | 'srcset' | 'url' | 'text' {
  if (attribute === 'srcdoc' || ANIMATION_ELEMENTS.has(tag)) return 'code';
  if (SCRIPTED_ATTRIBUTE.test(attribute)) return 'script';
  if (attribute.endsWith('srcset')) return 'srcset';
  if (attribute === 'style') return 'css';
  return URL_ATTRIBUTES.has(attribute) ? 'url' : 'text';
}

function attributeEscaper(state: HtmlState, expression: Expression): Escaper {
  const { attribute } = state;
  if (state.quote === '')
    throw unsafe(`A value in an attribute needs quotes around it: ${attribute}="{{…}}".`);
  const kind = attributeKind(state);
  if (kind === 'script' && calls(expression, 'json')) return 'text';
  if (kind === 'script' || kind === 'code' || state.stage === 'code') {
    throw unsafe(
      `A value cannot stand in ${describeState(state)}, which can run code. ` +
        'Put it in a data- attribute, or write it for a script with the json helper.',
    );
  }
  if (kind !== 'url') return kind;
  return CODE_ELEMENTS.has(state.tag) ? codeUrlEscaper(state, expression) : urlEscaper(state, expression);
}

function urlEscaper({ stage }: HtmlState, expression: Expression): Escaper {
  if (stage === 'start') return 'url';
  // The output of these two helpers is encoded already.
  if (calls(expression, 'urlEncode')) return 'urlPath';
  if (stage === 'query') return 'urlPart';
  if (calls(expression, 'url')) return 'url';
  if (stage === 'authority' || stage === 'host') return 'urlHost';
  return stage === 'root' ? 'urlRoot' : 'urlPath';
}

function codeUrlEscaper(state: HtmlState, expression: Expression): Escaper {
  const { stage } = state;
  if (stage === 'start' && calls(expression, 'asset')) return 'url';
  if (stage === 'root' || stage === 'path' || stage === 'query') {
    return calls(expression, 'urlEncode') ? 'urlPath' : 'urlPart';
  }
  const base = expression.kind === 'call' && expression.helper === 'url' ? expression.args[0] : undefined;
  const hasWrittenHost =
    base?.kind === 'literal' && /^(?:~?\/(?!\/)|https:\/\/[^/])/.test(String(base.value));
  if (stage === 'start' && hasWrittenHost) return 'url';
  throw unsafe(
    `A value cannot choose the host in ${describeState(state)}, which loads code. ` +
      'Write the start of the URL out, or use the url helper: {{url "/scripts" props.file}}. An asset is {{asset "app.js"}}.',
  );
}

function calls(expression: Expression, helper: string): boolean {
  return expression.kind === 'call' && expression.helper === helper;
}
