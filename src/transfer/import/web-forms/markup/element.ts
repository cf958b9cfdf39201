import { foldCase, isValidName, VOID_ELEMENTS } from '../../../../engine/index.js';
import type { MarkupNode } from '../syntax/nodes.js';
import type { Control } from './control.js';
import { canBeServerElement, type Scope } from './scope.js';
import { type Value, writeValue } from './values.js';

/** An attribute that is undefined or false is left out. True writes its name as its value. */
type AttributeValue = Value | string | boolean | undefined;

/** Of two values for one name, the first counts. A function is called when the element is written. */
export type AttributeList =
  Readonly<Record<string, AttributeValue>> | (() => AttributeList) | readonly AttributeList[];

/** What to write, in order. A string is HTML, and a function is called when its turn comes. */
export type Content = string | Element | ((scope: Scope) => void) | readonly Content[] | false | undefined;

export interface Element {
  readonly tag: string;
  readonly control?: Partial<Pick<Control, 'id' | 'idMode' | 'isHidden'>> | undefined;
  readonly attributes?: AttributeList;
  /** Given for an element that only works as a server element: the attributes that it has as one. */
  readonly asServer?: AttributeList;
  readonly inside?: Content;
}

const ATTRIBUTE_NAME = /^[^\s"'<>/={}]+$/;
/** What holds raw text, or has a prefix that templates do not know. */
const NEVER_SERVER = /^(?:script|style|xmp|noframes|noembed)$|^(?!mp:).*:/;

export function write(scope: Scope, content: Content): void {
  if (typeof content === 'string') scope.out.html(content);
  else if (typeof content === 'function') content(scope);
  else if (content && 'tag' in content) writeElement(scope, content);
  else for (const part of content || []) write(scope, part);
}

/** A property's value, taken as HTML or as plain text. */
export function shown(value: Value | undefined, as: 'html' | 'text' | 'attribute'): Content {
  return (scope) => {
    writeValue(scope, value ?? [], as);
  };
}

/** A tag of the template language that writes something. */
export function templateValue(expression: string): Content {
  return ({ out }) => {
    out.value(expression);
  };
}

/** `opening` is such as "if data.rows". */
export function templateBlock(opening: string, ...inside: Content[]): Content {
  return (scope) => {
    scope.out.block(opening, () => {
      write(scope, inside);
    });
  };
}

/** Markup, converted where it is written. */
export function converted(nodes: readonly MarkupNode[] = [], changes: Partial<Scope> = {}): Content {
  return (scope) => {
    scope.writeNodes({ ...scope, ...changes }, nodes);
  };
}

/**
 * Writes a control's element. It stays a server element where that does something: in a page, whose ids and URLs are
 * known beforehand, most become plain HTML, which editors can change.
 */
function writeElement(scope: Scope, element: Element): void {
  const { out, naming, pagePath, ids } = scope;
  const { tag, control, attributes = [], asServer, inside } = element;
  const { id, idMode, isHidden = false } = control ?? {};
  const identity = id === undefined ? undefined : naming.identity(id, idMode);
  const hasRootedUrl = entriesOf(attributes).some(([, value]) =>
    value.some((piece) => typeof piece !== 'string' && piece.rooted !== undefined),
  );
  const isWanted =
    asServer !== undefined || isHidden || hasRootedUrl || (pagePath === undefined && id !== undefined);
  const isIdFree = identity === undefined || (isValidName(identity.id) && !ids.has(foldCase(identity.id)));
  const isServer = isWanted && isIdFree && canBeServerElement(scope) && !NEVER_SERVER.test(tag);
  const withTags = (all: AttributeList): Content => [
    `<${tag}`,
    attributesOf(all, isServer),
    VOID_ELEMENTS.has(tag) ? ' />' : ['>', inside, `</${tag}>`],
  ];
  if (isServer) {
    if (identity !== undefined) ids.add(foldCase(identity.id));
    const own = { ...identity, runat: 'server', visible: isHidden && 'false' };
    out.together(() => {
      write(scope, withTags([own, attributes, asServer ?? []]));
    });
    return;
  }
  const clientId = id !== undefined && scope.loop === undefined && naming.clientId(id, idMode);
  const plain = withTags([{ id: clientId }, attributes]);
  write(scope, isHidden ? templateBlock('if false', plain) : plain);
}

/** For a control with no element of its own. */
export function hidden(scope: Scope, inside: Content): Content {
  return canBeServerElement(scope)
    ? { tag: 'mp:Group', control: { isHidden: true }, inside }
    : templateBlock('if false', inside);
}

/** Those that have a value. */
export function entriesOf(
  list: AttributeList,
  entries: [string, Value][] = [],
): [name: string, value: Value][] {
  if (typeof list === 'function') return entriesOf(list(), entries);
  if (Array.isArray(list)) for (const inner of list as AttributeList[]) entriesOf(inner, entries);
  else
    for (const [name, given] of Object.entries(list as Record<string, AttributeValue>))
      if (given !== undefined && given !== false)
        entries.push([name, typeof given === 'object' ? given : [given === true ? name : given]]);
  return entries;
}

function attributesOf(list: AttributeList, isServer: boolean): Content {
  const written = new Set<string>();
  return entriesOf(list).map(([name, value]) => {
    if (written.has(name.toLowerCase()) || !ATTRIBUTE_NAME.test(name)) return undefined;
    written.add(name.toLowerCase());
    const pieces = value.map((piece) =>
      isServer && typeof piece !== 'string' ? (piece.rooted ?? piece) : piece,
    );
    return [` ${name}="`, shown(pieces, 'attribute'), '"'];
  });
}
