import { decodeHTMLAttribute } from 'entities';
import { foldCase } from '../../../../engine/index.js';
import { attributeOf, type ElementNode, isBlank, isOff, writtenAttributeOf } from '../syntax/nodes.js';
import { readCode } from '../syntax/tags.js';
import { convertExpression, findingForExpression } from './expressions.js';
import { type IdMode, idModeOf } from './naming.js';
import { type Finding, leaveSlot, type Scope } from './scope.js';
import { clientUrl, constantOf, resourceValue, type Value } from './values.js';

/** Every control has these, and none of them is for the browser as it is written. */
export const GENERAL_PROPERTY =
  /^(?:runat|id|visible|clientidmode|skinid|enable(?:viewstate|theming)|viewstatemode|validaterequestmode|meta:\w+)$/;
const LIFECYCLE_EVENT = /^on(?:init|load|prerender|unload|databinding|disposed|server\w+)$/;
const METHOD_NAME = /^[\p{L}_][\p{L}\p{N}_.]*$/u;

/** Whether a new visitor would not have seen it. */
export function isHidden({ application, file }: Scope, node: ElementNode): boolean {
  return isOff(node, 'visible') || application.guards.hides(file, node);
}

/** A server control's properties, from its tag, its skin and its resources. Converters take out those that they use. */
export class Control {
  readonly id: string | undefined;
  readonly idMode: IdMode | undefined;
  /** What ASP.NET called it if it had no id. */
  readonly automaticId: string;
  readonly isHidden: boolean;
  readonly #values = new Map<string, { name: string; value: Value }>();

  /** Leaves a slot for each event handler, and for each value that needs the site's code. */
  constructor(
    readonly scope: Scope,
    readonly node: ElementNode,
  ) {
    const { theme, file, application, naming } = scope;
    this.id = attributeOf(node, 'id') || undefined;
    this.automaticId = `ctl${String(scope.unnamed.count).padStart(2, '0')}`;
    if (this.id === undefined && (node.hasRunat || !node.tag.includes(':'))) scope.unnamed.count++;
    const isNamedByScript =
      naming.around.containers === undefined && file.namedIds.has(foldCase(this.id ?? ''));
    this.idMode = isNamedByScript ? 'static' : idModeOf(attributeOf(node, 'clientidmode'));
    const visible = writtenAttributeOf(node, 'visible') ?? '';
    const condition = readCode(visible.startsWith('<%') ? visible : '', 0);
    this.isHidden = isHidden(scope, node);
    if (condition !== undefined) this.#leaveAttribute('Visible', visible, findingForExpression(condition));

    const skins = isOff(node, 'enabletheming') ? undefined : theme?.skins;
    const skin = skins?.skinOf(node.tag, attributeOf(node, 'skinid') ?? '') ?? [];
    const given = theme?.overrides === true ? [...node.attributes, ...skin] : [...skin, ...node.attributes];
    for (const [key, { name, value }] of given) if (!GENERAL_PROPERTY.test(key)) this.#read(key, name, value);
    const resourceKey = attributeOf(node, 'meta:resourcekey') ?? ' ';
    for (const [key, resource] of application.resources.propertiesOf(file.path, resourceKey))
      if (resource.text !== '' && !GENERAL_PROPERTY.test(key))
        this.#values.set(key, { name: key, value: resourceValue(scope, resource) });
  }

  /** Whether it holds anything but white space. */
  get hasContent(): boolean {
    return !this.node.children.every(isBlank);
  }

  take(key: string): Value | undefined {
    const value = this.#values.get(key)?.value;
    this.#values.delete(key);
    return value;
  }

  /** Undefined too if it is empty, or not known before a render. */
  text(key: string): string | undefined {
    return constantOf(this.take(key))?.trim() || undefined;
  }

  /** In lower case, for an enumeration. */
  choice(key: string): string | undefined {
    return this.text(key)?.toLowerCase();
  }

  /** What an enumeration's value stands for. */
  lookUp(key: string, meanings: Readonly<Record<string, string>>): string | undefined {
    return new Map(Object.entries(meanings)).get(this.choice(key) ?? '');
  }

  flag(key: string, usual = false): boolean {
    return (this.choice(key) ?? String(usual)) === 'true';
  }

  url(key: string): Value | undefined {
    const value = this.take(key);
    return constantOf(value)?.trim() === '' ? undefined : clientUrl(this.scope, value);
  }

  /** Those not taken so far, by their names as written. */
  rest(isWanted: (name: string) => boolean): Record<string, Value> {
    const wanted = [...this.#values.values()].filter(({ name }) => isWanted(name));
    return Object.fromEntries(wanted.map(({ name, value }) => [name, value]));
  }

  #read(key: string, name: string, written: string): void {
    // On an HTML element, most "on" attributes are the browser's. On a control, those that name a method are the server's.
    const isHandler =
      key.startsWith('on') &&
      METHOD_NAME.test(written.trim()) &&
      (this.node.tag.includes(':') || LIFECYCLE_EVENT.test(key));
    if (isHandler && key !== 'onclientclick') {
      const language = this.scope.file.isBasic ? 'Visual Basic' : 'C#';
      const message = `${written.trim()} is ${language}, so nothing happens on ${name}. Write the handler in a code-behind, or put a form made under Forms in its place.`;
      this.#leaveAttribute(name, written, { code: 'event-handler', message });
      return;
    }
    const value: Value[number][] = [];
    for (const [index, piece] of written.split(/(<%[^]*?%>)/).entries()) {
      const code =
        index % 2 === 1 ? (readCode(piece, 0) ?? { form: 'unreadable' as const, code: piece }) : undefined;
      const converted =
        code === undefined ? [decodeHTMLAttribute(piece)] : convertExpression(this.scope, code);
      if (converted === undefined) {
        this.#leaveAttribute(name, written, findingForExpression(code ?? { code: piece }));
        return;
      }
      value.push(...converted.filter((part) => part !== ''));
    }
    this.#values.set(key, { name, value });
  }

  #leaveAttribute(name: string, written: string, finding: Finding): void {
    leaveSlot(this.scope, this.node, finding, `${this.id ?? this.node.name}: ${name}="${written}"`);
  }
}
