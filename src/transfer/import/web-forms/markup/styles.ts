/** The properties that all of ASP.NET's web controls have, as the attributes that they were written as. */
import type { Control } from './control.js';
import type { AttributeList } from './element.js';
import { constantOf } from './values.js';

/** A control passed on whatever it had no property for. These it had, as it had most names of several words. */
const PROPERTIES =
  /^(?:text|mode|display|enabled|checked|rows|columns|wrap|orientation|direction|font-.*|.*(?:style|template|url)(?:-.*)?|data(?:source|text|value|member).*|item\w+|select\w+|command\w+|repeat\w+|auto(?:postback|completetype)|causesvalidation|validationgroup|usesubmitbehavior|textalign|appenddatabounditems|cell(?:padding|spacing))$/i;
const SEVERAL_WORDS = /^(?!on|data-|aria-)[a-z]+[A-Z]|^(?!On)[A-Z][a-z]+[A-Z]/;

const FONT_FLAGS = [
  ['font-bold', 'font-weight', 'bold'],
  ['font-italic', 'font-style', 'italic'],
] as const;
const DECORATIONS = [
  ['font-underline', 'underline'],
  ['font-overline', 'overline'],
  ['font-strikeout', 'line-through'],
] as const;

type Declaration = readonly [property: string, value: string | undefined];

export interface StyleOptions {
  /** A span or a link needs `display` for a size to count. */
  readonly isInline?: boolean;
  /** It takes the `disabled` attribute. Anything else gets a class. */
  readonly isField?: boolean;
  readonly more?: readonly Declaration[];
  readonly className?: string;
}

/** Call it last, since it passes on all that has not been taken. */
export function commonAttributes(control: Control, options: StyleOptions = {}): AttributeList {
  const isDisabled = !control.flag('enabled', true);
  const own = control.take('cssclass') ?? control.take('class') ?? [];
  const added = [isDisabled && options.isField !== true ? 'aspNetDisabled' : [], options.className ?? []]
    .flat()
    .join(' ');
  const classes = added === '' ? own : [own.length > 0 ? `${added} ` : added, ...own];
  const list: AttributeList = [
    ['accesskey', control.text('accesskey')],
    ['disabled', isDisabled && options.isField],
    ['tabindex', control.text('tabindex')],
    ['title', nonEmpty(control.take('tooltip'))],
    ['class', nonEmpty(classes)],
    ['style', styleOf(control, options) || undefined],
  ];
  return [...list, ...control.rest().filter(([name]) => !PROPERTIES.test(name) && !SEVERAL_WORDS.test(name))];
}

export function nonEmpty<List extends readonly unknown[]>(list: List | undefined): List | undefined {
  return list?.length === 0 ? undefined : list;
}

/** A number alone is in pixels. */
export function length(written: string | undefined, unit = 'px'): string | undefined {
  return written !== undefined && /^[\d.]+$/.test(written) ? written + unit : written;
}

export function styleOf(control: Control, { isInline = false, more = [] }: StyleOptions = {}): string {
  const borderWidth = length(control.text('borderwidth'));
  const namedStyle = control.text('borderstyle')?.replace(/^notset$/i, '') || undefined;
  const borderStyle = namedStyle ?? (parseFloat(borderWidth ?? '0') > 0 ? 'solid' : undefined);
  const [height, width] = [length(control.text('height')), length(control.text('width'))];
  const decorations = DECORATIONS.map(([key, value]) => control.lookUp(key, { true: value, false: '' }));
  const declarations: Declaration[] = [
    [
      'display',
      isInline && (height ?? width ?? borderWidth ?? borderStyle) !== undefined ? 'inline-block' : undefined,
    ],
    ['color', control.text('forecolor')],
    ['background-color', control.text('backcolor')],
    ['border-color', control.text('bordercolor')],
    ['border-width', borderWidth],
    ['border-style', borderStyle],
    ['font-family', control.text('font-names') ?? control.text('font-name')],
    ['font-size', length(control.text('font-size'), 'pt')],
    ...FONT_FLAGS.map(([key, property, value]): Declaration => [
      property,
      control.lookUp(key, { true: value, false: 'normal' }),
    ]),
    [
      'text-decoration',
      decorations.some((one) => one !== undefined)
        ? decorations.filter(Boolean).join(' ') || 'none'
        : undefined,
    ],
    ['height', height],
    ['width', width],
    ...more,
  ];
  const written = declarations.map(([property, value]) =>
    value === undefined ? '' : `${property}:${value};`,
  );
  return written.join('') + (constantOf(control.take('style')) ?? '');
}
