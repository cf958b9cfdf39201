/** What is known of server tags before any control exists. */
import { Fault } from '../basics/errors.js';
import { listNames, nearestName } from '../basics/names.js';
import type { ElementNode } from './outline.js';

export const FRAMEWORK_PREFIX = 'mp:';
export const CUSTOM_PREFIX = 'app:';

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
  const stranger = Array.from(handlers.keys(), (event) => `onserver${event}`).find(
    (name) => !events.includes(name),
  );
  if (stranger !== undefined)
    throw new Fault('unknown-handler', `<${tag}> has no "${stranger}".`, nearestName(stranger, events));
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
  throw new Fault('invalid-argument', `The pattern cannot be used. ${problem}.`);
}

/** In Web Forms such a script holds C# or Visual Basic. One with an id, a source or a value in its tag is the browser's. */
function isServerScript({ attributes, startTag }: ElementNode): boolean {
  return (
    attributes.has('language') || (startTag.length === 0 && !attributes.has('id') && !attributes.has('src'))
  );
}
