/** What is known of server tags before any control exists. */
import { parseFragment } from 'parse5';
import { Fault, invalidArgument } from '../basics/errors.js';
import { checkControlId, listNames, nearestName } from '../basics/names.js';
import { CLIENT_ID_MODES, type ClientIdMode } from '../basics/page-options.js';
import { CUSTOM_PREFIX } from '../basics/registered-code.js';
import type { ElementNode, Expression, OutlineNode } from './outline.js';

export const FRAMEWORK_PREFIX = 'mp:';

const FRAMEWORK_TAGS = [
  'mp:Group',
  'mp:ScriptManager',
  'mp:UpdatePanel',
  'mp:ValidationSummary',
  'mp:Validator',
] as const;

export type FrameworkTag = Lowercase<(typeof FRAMEWORK_TAGS)[number]>;

export const VOID_ELEMENTS: ReadonlySet<string> = new Set(
  'area base br col embed hr img input link meta param source track wbr'.split(' '),
);

export const TAG_NAME = /^[a-z][^\s/<>"'=]*$/i;

const BUTTON_TYPES = ['submit', 'image', 'button', 'reset'];

const PHASE_EVENTS = ['init', 'load', 'prerender', 'databinding', 'render', 'unload'];
/** What each kind of element raises besides. */
const OWN_EVENTS = new Map([
  ['button', 'click'],
  ['a', 'click'],
  ['input', 'change'],
  ['select', 'change'],
  ['textarea', 'change'],
  ['mp:validator', 'validate'],
]);

/** The element's tag, except that an input which is a button counts as one. */
export function kindOf({ tag, attributes }: ElementNode): string {
  return tag === 'input' && BUTTON_TYPES.includes(attributes.get('type')?.toLowerCase() ?? '')
    ? 'button'
    : tag;
}

/** Throws a Fault for a server element that cannot work. */
export function checkElement(node: ElementNode, hasRunat: boolean): void {
  const { tag, attributes, handlers } = node;
  if (tag.startsWith(CUSTOM_PREFIX)) return;
  if (!TAG_NAME.test(tag))
    throw new Fault('unknown-server-tag', `"${tag.slice(0, 100)}" cannot name an element.`);
  if (tag.includes(':') && !FRAMEWORK_TAGS.some((known) => known.toLowerCase() === tag)) {
    const problem = `<${tag}> is not a server control. There are ${listNames(FRAMEWORK_TAGS)}, and the application's own under "${CUSTOM_PREFIX}".`;
    throw new Fault('unknown-server-tag', problem, nearestName(tag, FRAMEWORK_TAGS));
  }
  if (!hasRunat && tag.startsWith(FRAMEWORK_PREFIX))
    throw new Fault('unknown-server-tag', `<${tag}> does nothing without runat="server".`);
  if (tag === 'script' && hasRunat && isServerScript(node)) {
    const problem =
      '<script runat="server"> would show its text to visitors. Server code goes in a code-behind class.';
    throw new Fault('unknown-server-tag', problem);
  }
  const events = [...PHASE_EVENTS, OWN_EVENTS.get(kindOf(node)) ?? []]
    .flat()
    .map((event) => `onserver${event}`);
  const unknown = Array.from(handlers.keys(), (event) => `onserver${event}`).find(
    (name) => !events.includes(name),
  );
  if (unknown !== undefined)
    throw new Fault('unknown-handler', `<${tag}> has no "${unknown}".`, nearestName(unknown, events));
  const pattern = ['input', 'mp:validator'].includes(tag) ? attributes.get('pattern') : undefined;
  if (pattern !== undefined) compilePattern(pattern);
}

/** It must match the whole value. Browsers read it with the `v` flag, and older ones with `u`, which allows more. */
export function compilePattern(pattern: string): RegExp {
  let problem = '';
  for (const flag of ['v', 'u']) {
    try {
      return new RegExp(`^(?:${new RegExp(pattern, flag).source})$`, flag);
    } catch (error) {
      problem = (error as Error).message;
    }
  }
  throw invalidArgument(`The pattern cannot be used. ${problem}.`);
}

/** In Web Forms such a script holds C# or Visual Basic. One with an id, a source or a value in its tag is the browser's. */
function isServerScript({ attributes, startTag }: ElementNode): boolean {
  return (
    attributes.has('language') || (startTag.length === 0 && !attributes.has('id') && !attributes.has('src'))
  );
}

/** Stands for a value or a block while a tag is read. These two are not characters, so no real text has them. */
const HOLE = /\uFDD0(\d+)\uFDD1/;
/** They say what the control is, so they are settled when it is made. */
const DIRECTIVE = /(?:^|\s)(runat|clientidmode|enableviewstate|onserver\w+)\s*=/i;

/** The attributes of a start tag, as a browser reads them. */
export function parseAttributes(startTag: string): Map<string, string> {
  // Under its own name, a tag such as <body> or <td> would be dropped from a fragment.
  const [element] = parseFragment(
    startTag.replace(/^<[^\s/>]+/, '<x').replace(/(?<=server)\/>$/i, '>'),
  ).childNodes;
  const attributes = element !== undefined && 'attrs' in element ? element.attrs : [];
  return new Map(attributes.map(({ name, value }) => [name, value]));
}

/** Splits a server element's start tag into what makes its control and what the control writes. Throws a Fault. */
export function readStartTag(nodes: readonly OutlineNode[]): Omit<ElementNode, 'kind' | 'body' | 'at'> {
  const text = nodes
    .map((node, index) => (node.kind === 'text' ? node.text : `\uFDD0${index}\uFDD1`))
    .join('');
  for (const node of nodes) if (node.kind !== 'text') checkComputedPart(node);

  const attributes = new Map<string, string>();
  const bindings = new Map<string, Expression>();
  const handlers = new Map<string, string>();
  const computed = new Set<string>();
  for (const [name, value] of parseAttributes(text)) {
    const hole = HOLE.exec(name + value);
    const bound = hole?.[0] === value ? nodes[Number(hole[1])] : undefined;
    if (hole !== null && DIRECTIVE.test(`${name}=`)) throw notWrittenOut(name);
    if (hole !== null) computed.add(name);
    if (bound?.kind === 'output') bindings.set(name, bound.expression);
    else if (name.startsWith('onserver')) handlers.set(name.slice('onserver'.length), value.trim());
    else if (hole === null) attributes.set(name, value);
  }
  if ((attributes.get('runat') ?? 'server').trim().toLowerCase() !== 'server')
    throw new Fault('unknown-server-tag', 'The only value of runat is "server".');
  const controlId = attributes.get('id');
  if (controlId !== undefined) checkControlId(controlId);

  attributes.delete('runat');
  const isFixed = nodes.every((node) => node.kind === 'text');
  return {
    tag: (/^<([^\s/>]+)/.exec(text)?.[1] ?? '').toLowerCase(),
    startTag: isFixed ? [] : nodes,
    attributes,
    computed: [...computed].some((name) => HOLE.test(name)) ? undefined : computed,
    bindings,
    handlers,
    controlId,
    clientIdMode: readClientIdMode(attributes.get('clientidmode')),
  };
}

export function readClientIdMode(text: string | undefined): ClientIdMode | undefined {
  const key = text?.toLowerCase() ?? 'inherit';
  const mode = CLIENT_ID_MODES.find((known) => known === key);
  if (mode !== undefined || key === 'inherit') return mode;
  throw invalidArgument(`The client id mode is one of ${listNames([...CLIENT_ID_MODES, 'inherit'])}.`);
}

function checkComputedPart(node: OutlineNode): void {
  if (node.kind === 'block') for (const inner of [...node.body, ...node.otherwise]) checkComputedPart(inner);
  else if (node.kind === 'text') {
    const directive = DIRECTIVE.exec(node.text)?.[1];
    if (directive !== undefined) throw notWrittenOut(directive);
  } else if (node.kind !== 'output') {
    const problem =
      'A placeholder or component cannot stand in an attribute of a server element. Use a value.';
    throw new Fault('unsafe-position', problem);
  }
}

function notWrittenOut(attribute: string): Fault {
  return new Fault('unknown-server-tag', `"${attribute}" must be written out, outside any {{…}} or block.`);
}
