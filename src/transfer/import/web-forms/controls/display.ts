/** Controls that show text, links and images. */
import type { Control } from '../markup/control.js';
import { type AttributeList, type Element, writeElement } from '../markup/element.js';
import { idModeOf } from '../markup/naming.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes, length } from '../markup/styles.js';
import { constantOf, type Value, writeValue } from '../markup/values.js';
import { attributeOf } from '../syntax/nodes.js';
import { listItemsOf } from './list-items.js';

export type ElementConverter = (control: Control) => Omit<Element, 'control'>;

/** What the designer writes into a new control, for code to replace. */
const DESIGNER_TEXT = /^(?:Label|Literal|HyperLink)?\d*$/;
const NUMBERED = new Map([
  ['numbered', 'decimal'],
  ['loweralpha', 'lower-alpha'],
  ['upperalpha', 'upper-alpha'],
  ['lowerroman', 'lower-roman'],
  ['upperroman', 'upper-roman'],
]);

/** Writes the control's Text, unless it holds markup. Call it before the control's element is begun. */
export function contentOf(control: Control, as: 'html' | 'text' = 'html'): () => void {
  const { scope, node, id = '' } = control;
  const text = control.take('text');
  const written = control.hasContent ? undefined : constantOf(text ?? []);
  if (
    written !== undefined &&
    DESIGNER_TEXT.test(written) &&
    scope.application.codeOf(scope.file).assigns(id, 'Text')
  ) {
    const message = `${id} got its text from code, and is empty. Write the text in, or set it from a code-behind.`;
    scope.report.inform('filled-by-code', scope.file.placeOf(node), message);
    return () => undefined;
  }
  const [only] = node.children;
  return () => {
    if (!control.hasContent) writeValue(scope, text ?? [], as);
    else if (as === 'text' && only?.kind === 'text') writeValue(scope, [only.text], as);
    else control.writeChildren();
  };
}

export function imageAttributes(control: Control): AttributeList {
  const align = control.choice('imagealign');
  const alt = control.take('alternatetext') ?? (control.flag('generateemptyalternatetext') ? '' : undefined);
  return [
    ['src', control.url('imageurl') ?? ''],
    ['alt', alt],
    ['longdesc', control.url('descriptionurl')],
    ['align', align !== 'notset' && align],
  ];
}

export function alignment(control: Control, key: string): string | undefined {
  return control.choice(key)?.replace('notset', '') || undefined;
}

const label: ElementConverter = (control) => {
  const { file, naming } = control.scope;
  const target = control.text('associatedcontrolid');
  const field = file.elementWithId(target ?? '');
  const inside = contentOf(control);
  const id =
    target &&
    naming.clientId(attributeOf(field, 'id') ?? target, idModeOf(attributeOf(field, 'clientidmode')));
  // In a user control, only a server element can learn the field's client id.
  const asServer = target !== undefined && naming.around.containers === undefined ? [] : undefined;
  return {
    tag: target === undefined ? 'span' : 'label',
    attributes: [['for', id], ...commonAttributes(control, { isInline: true })],
    asServer,
    inside,
  };
};

const hyperLink: ElementConverter = (control) => {
  const [href, target, source] = [
    control.url('navigateurl'),
    control.text('target'),
    control.url('imageurl'),
  ];
  const alt = source && (control.take('text') ?? '');
  const image = (src: Value): void => {
    const size = [
      ['height', length(control.text('imageheight'))],
      ['width', length(control.text('imagewidth'))],
    ];
    const style = size
      .map(([name, value]) => (value === undefined ? '' : `${String(name)}:${value};`))
      .join('');
    writeElement(control.scope, {
      tag: 'img',
      attributes: [
        ['src', src],
        ['alt', alt],
        ['style', style || undefined],
      ],
    });
  };
  const inside =
    source === undefined
      ? contentOf(control)
      : () => {
          image(source);
        };
  const isEnabled = attributeOf(control.node, 'enabled')?.toLowerCase() !== 'false';
  return {
    tag: 'a',
    attributes: [
      ...commonAttributes(control, { isInline: true }),
      ['href', isEnabled && href],
      ['target', target],
    ],
    inside,
  };
};

const image: ElementConverter = (control) => {
  const own = imageAttributes(control);
  if (control.hasContent) {
    const message = 'Its hot spots are not imported. Write them as a <map>.';
    leaveSlot(control.scope, control.node, { code: 'unsupported-control', severity: 'warning', message });
  }
  return { tag: 'img', attributes: [...commonAttributes(control), ...own] };
};

const panel: ElementConverter = (control) => {
  const legend = control.take('groupingtext') ?? [];
  const background = constantOf(control.url('backimageurl'));
  const overflow = { auto: 'overflow', both: 'overflow', horizontal: 'overflow-x', vertical: 'overflow-y' };
  const bars = control.choice('scrollbars') ?? 'none';
  const more = [
    ['background-image', background && `url(${background})`],
    ...Object.entries(overflow).map(
      ([name, property]) =>
        [property, name === bars ? (bars === 'auto' ? bars : 'scroll') : undefined] as const,
    ),
    ['text-align', alignment(control, 'horizontalalign')],
    ['white-space', control.flag('wrap', true) ? undefined : 'nowrap'],
  ] as const;
  const direction = control.lookUp('direction', { lefttoright: 'ltr', righttoleft: 'rtl' });
  const { out } = control.scope;
  return {
    tag: 'div',
    attributes: [...commonAttributes(control, { more }), ['dir', direction]],
    inside() {
      if (legend.length > 0) {
        out.html('<fieldset><legend>');
        writeValue(control.scope, legend, 'html');
        out.html('</legend>');
      }
      control.writeChildren();
      if (legend.length > 0) out.html('</fieldset>');
    },
  };
};

const bulletedList: ElementConverter = (control) => {
  const [style = 'notset', hasLinks] = [
    control.choice('bulletstyle'),
    control.choice('displaymode') === 'hyperlink',
  ];
  const [items, target] = [listItemsOf(control), control.text('target')];
  const type = NUMBERED.get(style) ?? (/^(?:disc|circle|square)$/.test(style) ? style : undefined);
  const { scope } = control;
  return {
    tag: NUMBERED.has(style) ? 'ol' : 'ul',
    attributes: commonAttributes(control, { more: [['list-style-type', type]] }),
    inside() {
      for (const { text, url } of items) {
        const writeText = (): void => {
          writeValue(scope, text, 'text');
        };
        const writeLink = (): void => {
          writeElement(scope, {
            tag: 'a',
            attributes: [
              ['href', url],
              ['target', target],
            ],
            inside: writeText,
          });
        };
        writeElement(scope, { tag: 'li', inside: hasLinks ? writeLink : writeText });
      }
    },
  };
};

export const DISPLAY_ELEMENTS: Readonly<Record<string, ElementConverter>> = {
  'asp:label': label,
  'asp:hyperlink': hyperLink,
  'asp:image': image,
  'asp:imagemap': image,
  'asp:panel': panel,
  'asp:bulletedlist': bulletedList,
};

export function writeLiteral(control: Control): void {
  contentOf(control, control.choice('mode') === 'encode' ? 'text' : 'html')();
}
