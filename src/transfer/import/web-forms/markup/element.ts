import { foldCase, isValidName, VOID_ELEMENTS } from '../../../../engine/index.js';
import type { Control } from './control.js';
import { canBeServerElement, type Scope } from './scope.js';
import { type Value, writeValue } from './values.js';

/** An attribute that is undefined or false is left out. True writes its name as its value. */
export type AttributeList = readonly (readonly [name: string, value: Value | string | boolean | undefined])[];

export interface Element {
  readonly tag: string;
  readonly control?: Pick<Control, 'id' | 'idMode' | 'isHidden'> | undefined;
  readonly attributes?: AttributeList;
  /** Given for an element that only works as a server element: the attributes that it has as one. */
  readonly asServer?: AttributeList;
  readonly inside?: () => void;
}

const ATTRIBUTE_NAME = /^[^\s"'<>/={}]+$/;
const HOLDS_RAW_TEXT = /^(?:script|style|xmp|noframes|noembed)$/;

/**
 * Writes a control's element. It stays a server element where that does something: in a page, whose ids and URLs are
 * known beforehand, most become plain HTML, which editors can change.
 */
export function writeElement(scope: Scope, element: Element): void {
  const { out, naming, pagePath, ids } = scope;
  const { tag, control, attributes = [], asServer, inside } = element;
  const { id, idMode, isHidden = false } = control ?? {};
  const identity = id === undefined ? undefined : naming.identity(id, idMode);
  const hasRootedUrl = attributes.some(
    ([, value]) =>
      Array.isArray(value) &&
      (value as Value).some((piece) => typeof piece !== 'string' && piece.rooted !== undefined),
  );
  const isWanted =
    asServer !== undefined || isHidden || hasRootedUrl || (pagePath === undefined && id !== undefined);
  const isIdFree = identity === undefined || (isValidName(identity.id) && !ids.has(foldCase(identity.id)));
  const isServer =
    isWanted &&
    isIdFree &&
    canBeServerElement(scope) &&
    !HOLDS_RAW_TEXT.test(tag) &&
    !/^(?!mp:).*:/.test(tag);

  const write = (own: AttributeList, serverOnly: AttributeList = []): void => {
    out.html(`<${tag}`);
    writeAttributes(scope, [...own, ...attributes, ...serverOnly], isServer);
    out.html(VOID_ELEMENTS.has(tag) ? ' />' : '>');
    if (VOID_ELEMENTS.has(tag)) return;
    inside?.();
    out.html(`</${tag}>`);
  };
  if (isServer) {
    if (identity !== undefined) ids.add(foldCase(identity.id));
    out.together(() => {
      write(
        [...Object.entries(identity ?? {}), ['runat', 'server'], ['visible', isHidden && 'false']],
        asServer,
      );
    });
    return;
  }
  const writePlain = (): void => {
    write([['id', id === undefined || scope.loop !== undefined ? undefined : naming.clientId(id, idMode)]]);
  };
  if (isHidden) out.block('if false', writePlain);
  else writePlain();
}

/** For a control with no element of its own. */
export function writeHidden(scope: Scope, write: () => void): void {
  if (canBeServerElement(scope))
    writeElement(scope, {
      tag: 'mp:Group',
      control: { id: undefined, idMode: undefined, isHidden: true },
      inside: write,
    });
  else scope.out.block('if false', write);
}

function writeAttributes(scope: Scope, attributes: AttributeList, isServer: boolean): void {
  const written = new Set<string>();
  for (const [name, given] of attributes) {
    if (
      given === undefined ||
      given === false ||
      written.has(name.toLowerCase()) ||
      !ATTRIBUTE_NAME.test(name)
    )
      continue;
    written.add(name.toLowerCase());
    const value = typeof given === 'object' ? given : [given === true ? name : given];
    scope.out.html(` ${name}="`);
    writeValue(
      scope,
      isServer ? value.map((piece) => (typeof piece === 'string' ? piece : (piece.rooted ?? piece))) : value,
      'attribute',
    );
    scope.out.html('"');
  }
}
