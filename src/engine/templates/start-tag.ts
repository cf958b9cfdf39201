import { parseFragment } from 'parse5';
import { Fault } from '../basics/errors.js';
import { checkControlId, listNames } from '../basics/names.js';
import { CLIENT_ID_MODES, type ClientIdMode } from '../basics/page-options.js';
import type { ElementNode, Expression, OutlineNode } from './outline.js';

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
  throw new Fault(
    'invalid-argument',
    `The client id mode is one of ${listNames([...CLIENT_ID_MODES, 'inherit'])}.`,
  );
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
