/** Controls that show text, links and images. */
import type { Control } from '../markup/control.js';
import { type AttributeList, type Content, converted, type Element, shown } from '../markup/element.js';
import { idModeOf } from '../markup/naming.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes, declarationsOf, length } from '../markup/styles.js';
import { clientUrl, constantOf } from '../markup/values.js';
import { attributeOf, isOff } from '../syntax/nodes.js';
import { listItemsOf } from './choices.js';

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

/** The control's Text, unless it holds markup. */
export function contentOf(control: Control, as: 'html' | 'text' = 'html'): Content {
  const { scope, node, id = '' } = control;
  const text = control.take('text');
  const written = control.hasContent ? undefined : constantOf(text ?? []);
  const isAssigned = (): boolean =>
    scope.application.code.behind(scope.file).assigned.has(`${id}.text`.toLowerCase());
  if (written !== undefined && DESIGNER_TEXT.test(written) && isAssigned()) {
    const message = `${id} got its text from code, and is empty. Write the text in, or set it from a code-behind.`;
    scope.report.inform('filled-by-code', scope.file.placeOf(node), message);
    return undefined;
  }
  const [only] = node.children;
  if (!control.hasContent) return shown(text, as);
  return as === 'text' && only?.kind === 'text' ? shown([only.text], as) : converted(node.children);
}

export function imageAttributes(control: Control): AttributeList {
  const align = control.choice('imagealign');
  const alt = control.take('alternatetext') ?? (control.flag('generateemptyalternatetext') ? '' : undefined);
  const [src = '', longdesc] = [control.url('imageurl'), control.url('descriptionurl')];
  return { src, alt, longdesc, align: align !== 'notset' && align };
}

export function alignment(control: Control, key: string): string | undefined {
  return control.choice(key)?.replace('notset', '') || undefined;
}

const label: ElementConverter = (control) => {
  const { file, naming } = control.scope;
  const target = control.text('associatedcontrolid');
  const field = file.elementWithId(target ?? '');
  const id =
    target &&
    naming.clientId(attributeOf(field, 'id') ?? target, idModeOf(attributeOf(field, 'clientidmode')));
  // In a user control, only a server element can learn the field's client id.
  const asServer = target !== undefined && naming.around.containers === undefined ? [] : undefined;
  return {
    tag: target === undefined ? 'span' : 'label',
    attributes: [{ for: id }, commonAttributes(control, { isInline: true })],
    asServer,
    inside: contentOf(control),
  };
};

const hyperLink: ElementConverter = (control) => {
  const isEnabled = !isOff(control.node, 'enabled');
  const [href, src] = [control.url('navigateurl'), control.url('imageurl')];
  const size = { height: length(control.text('imageheight')), width: length(control.text('imagewidth')) };
  const image = src && { src, alt: control.take('text') ?? '', style: declarationsOf(size) || undefined };
  return {
    tag: 'a',
    attributes: [
      commonAttributes(control, { isInline: true }),
      { href: isEnabled && href, target: control.text('target') },
    ],
    inside: image === undefined ? contentOf(control) : { tag: 'img', attributes: image },
  };
};

const image: ElementConverter = (control) => {
  if (control.hasContent) {
    const message = 'Its hot spots are not imported. Write them as a <map>.';
    leaveSlot(control.scope, control.node, { code: 'unsupported-control', message });
  }
  return { tag: 'img', attributes: [commonAttributes(control), imageAttributes(control)] };
};

const panel: ElementConverter = (control) => {
  const legend = control.take('groupingtext') ?? [];
  const background = constantOf(control.url('backimageurl'));
  const bars = control.choice('scrollbars');
  const more = {
    'background-image': background && `url(${background})`,
    overflow: bars === 'both' ? 'scroll' : bars === 'auto' ? bars : undefined,
    'overflow-x': bars === 'horizontal' ? 'scroll' : undefined,
    'overflow-y': bars === 'vertical' ? 'scroll' : undefined,
    'text-align': alignment(control, 'horizontalalign'),
    'white-space': control.flag('wrap', true) ? undefined : 'nowrap',
  };
  const dir = control.lookUp('direction', { lefttoright: 'ltr', righttoleft: 'rtl' });
  const children = converted(control.node.children);
  const fieldset = { tag: 'fieldset', inside: [{ tag: 'legend', inside: shown(legend, 'html') }, children] };
  return {
    tag: 'div',
    attributes: [commonAttributes(control, { more }), { dir }],
    inside: legend.length > 0 ? fieldset : children,
  };
};

const bulletedList: ElementConverter = (control) => {
  const style = control.choice('bulletstyle') ?? 'notset';
  const hasLinks = control.choice('displaymode') === 'hyperlink';
  const [items, target] = [listItemsOf(control), control.text('target')];
  const type = NUMBERED.get(style) ?? (/^(?:disc|circle|square)$/.test(style) ? style : undefined);
  return {
    tag: NUMBERED.has(style) ? 'ol' : 'ul',
    attributes: commonAttributes(control, { more: { 'list-style-type': type } }),
    inside: items.map(({ text, value }) => {
      const inside = shown(text, 'text');
      const link = { tag: 'a', attributes: { href: clientUrl(control.scope, value), target }, inside };
      return { tag: 'li', inside: hasLinks ? link : inside };
    }),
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

export function literal(control: Control): Content {
  return contentOf(control, control.choice('mode') === 'encode' ? 'text' : 'html');
}
