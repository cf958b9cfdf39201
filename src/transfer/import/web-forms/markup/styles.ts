/** The properties that all of ASP.NET's web controls have, as the attributes that they were written as. */
import type { Control } from './control.js';
import type { AttributeList } from './element.js';
import { constantOf } from './values.js';

/** A control passed on whatever it had no property for. These it had, as it had most names of several words. */
const PROPERTIES =
  /^(?:text|mode|display|enabled|checked|rows|columns|wrap|orientation|direction|font-.*|.*(?:style|template|url)(?:-.*)?|data(?:source|text|value|member).*|item\w+|select\w+|command\w+|repeat\w+|auto(?:postback|completetype)|causesvalidation|validationgroup|usesubmitbehavior|textalign|appenddatabounditems|cell(?:padding|spacing))$/i;
const SEVERAL_WORDS = /^(?!on|data-|aria-)[a-z]+[A-Z]|^(?!On)[A-Z][a-z]+[A-Z]/;

const DECORATIONS = [
  ['font-underline', 'underline'],
  ['font-overline', 'overline'],
  ['font-strikeout', 'line-through'],
] as const;

export interface StyleOptions {
  /** A span or a link needs `display` for a size to count. */
  readonly isInline?: boolean;
  /** It takes the `disabled` attribute. Anything else gets a class. */
  readonly isField?: boolean;
  readonly more?: Readonly<Record<string, string | undefined>>;
  readonly className?: string;
}

/** With them goes all that has not been taken by the time that the element is written. */
export function commonAttributes(control: Control, options: StyleOptions = {}): AttributeList {
  const isDisabled = !control.flag('enabled', true);
  const own = control.take('cssclass') ?? control.take('class') ?? [];
  const added = [isDisabled && options.isField !== true ? 'aspNetDisabled' : [], options.className ?? []]
    .flat()
    .join(' ');
  const classes = added === '' ? own : [own.length > 0 ? `${added} ` : added, ...own];
  const common = {
    accesskey: control.text('accesskey'),
    disabled: isDisabled && options.isField,
    tabindex: control.text('tabindex'),
    title: nonEmpty(control.take('tooltip')),
    class: nonEmpty(classes),
    style: styleOf(control, options) || undefined,
  };
  return [common, () => control.rest((name) => !PROPERTIES.test(name) && !SEVERAL_WORDS.test(name))];
}

export function nonEmpty<List extends readonly unknown[]>(list: List | undefined): List | undefined {
  return list?.length === 0 ? undefined : list;
}

/** A number alone is in pixels. */
export function length(written: string | undefined, unit = 'px'): string | undefined {
  return written !== undefined && /^[\d.]+$/.test(written) ? written + unit : written;
}

export function styleOf(control: Control, { isInline = false, more }: StyleOptions = {}): string {
  const borderWidth = length(control.text('borderwidth'));
  const namedStyle = control.text('borderstyle')?.replace(/^notset$/i, '') || undefined;
  const borderStyle = namedStyle ?? (parseFloat(borderWidth ?? '0') > 0 ? 'solid' : undefined);
  const [height, width] = [length(control.text('height')), length(control.text('width'))];
  const decorations = DECORATIONS.map(([key, value]) => control.lookUp(key, { true: value, false: '' }));
  const isSized = (height ?? width ?? borderWidth ?? borderStyle) !== undefined;
  const isDecorated = decorations.some((one) => one !== undefined);
  const declarations = declarationsOf({
    display: isInline && isSized ? 'inline-block' : undefined,
    color: control.text('forecolor'),
    'background-color': control.text('backcolor'),
    'border-color': control.text('bordercolor'),
    'border-width': borderWidth,
    'border-style': borderStyle,
    'font-family': control.text('font-names') ?? control.text('font-name'),
    'font-size': length(control.text('font-size'), 'pt'),
    'font-weight': control.lookUp('font-bold', { true: 'bold', false: 'normal' }),
    'font-style': control.lookUp('font-italic', { true: 'italic', false: 'normal' }),
    'text-decoration': isDecorated ? decorations.filter(Boolean).join(' ') || 'none' : undefined,
    height,
    width,
    ...more,
  });
  return declarations + (constantOf(control.take('style')) ?? '');
}

export function declarationsOf(values: Readonly<Record<string, string | undefined>>): string {
  return Object.entries(values)
    .map(([property, value]) => (value === undefined ? '' : `${property}:${value};`))
    .join('');
}
