/** Controls that show one of several templates: here, the one that a new visitor would see. */
import { Control, isHidden } from '../markup/control.js';
import { type AttributeList, type Content, converted, write } from '../markup/element.js';
import { displacePlaceholders, type Finding, leaveSlot, leaveWhole } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import {
  allElements,
  attributeOf,
  childNamed,
  type ElementNode,
  elementsIn,
  idOf,
  type MarkupNode,
  placeholdersIn,
} from '../syntax/nodes.js';
import { alignment, contentOf, type ElementConverter } from './display.js';

/** Writes one part, and keeps the other parts in a slot. */
function writeOnly(
  control: Control,
  chosen: ElementNode | undefined,
  rest: ElementNode[],
  finding: Finding,
): void {
  const { scope, node, id } = control;
  const [shown, others] =
    chosen !== undefined && isHidden(scope, chosen) ? [undefined, [chosen, ...rest]] : [chosen, rest];
  const original = others.map((other) => scope.file.sourceOf(other)).join('\n');
  if (others.length > 0) leaveSlot(scope, others[0] ?? node, finding, original);
  const { naming } = scope;
  const isNamingContainer = id !== undefined && node.tag !== 'asp:multiview';
  const prefix = naming.around.prefix + (isNamingContainer ? `${id}_` : '');
  const before = new Set(scope.placeholders.keys());
  scope.writeNodes({ ...scope, naming: naming.with({ prefix }) }, shown?.children ?? []);
  const declared = [...scope.placeholders.keys()].filter((key) => !before.has(key));
  // The same placeholder may stand in several templates.
  const undeclared = placeholdersIn(others).filter((inner) => !declared.includes(idOf(inner)));
  displacePlaceholders(scope, undeclared);
}

export function writeLoginView(control: Control): void {
  const shown = childNamed(control.node, 'anonymoustemplate');
  const message = 'Visitors do not sign in here, so only the AnonymousTemplate is shown.';
  const others = elementsIn(control.node.children).filter((child) => child !== shown);
  writeOnly(control, shown, others, { code: 'visitor-state', severity: 'info', message });
}

export function writeMultiView(control: Control): void {
  const views = elementsIn(control.node.children);
  const { scope } = control;
  const written = Number(control.text('activeviewindex') ?? -1);
  // With no view chosen in markup, code chose one, and most often the first.
  const first = views[written < 0 && scope.file.setting('inherits') !== undefined ? 0 : written];
  const isSeen = (view: ElementNode): boolean => !scope.application.guards.hides(scope.file, view);
  const seen = views.filter(isSeen);
  const shown = first === undefined || isSeen(first) || seen.length > 1 ? first : seen[0];
  const message =
    'Code switched between its views, and only the first to be seen is shown. Put the others on pages of their own, or switch from a code-behind.';
  const others = views.filter((view) => view !== shown);
  writeOnly(control, shown, others, { code: 'server-code', message });
}

/** Wizards and the controls of ASP.NET's membership, as far as their markup is the site's own. */
export function writeTemplated(control: Control): void {
  const { node } = control;
  const shown = allElements(node.children).find(({ tag }) =>
    /^(?:(?:layout|changepassword|username|content)template|asp:wizardstep)$/.test(tag),
  );
  const message =
    node.tag === 'asp:wizard'
      ? 'Only its first step is shown. Put the steps in one form made under Forms, or switch from a code-behind.'
      : `<${node.name}> needs ASP.NET's membership, and visitors do not sign in here. Take it out, or write a code-behind.`;
  writeOnly(control, shown, [node], { code: 'unsupported-control', message });
}

export const updatePanel: ElementConverter = (control) => ({
  tag: control.choice('rendermode') === 'inline' ? 'span' : 'div',
  attributes: commonAttributes(control),
  inside: converted(childNamed(control.node, 'contenttemplate')?.children),
});

const WRAPS_CONTENT = /(?:panel|pane|container|accordion|splitter|multipage|pageview|layout)$/;
const GUARDS_CONTENT = /login|role|secur|admin|auth|member|loading|popup|modal/;
const HOLDS_CONTENT =
  /^(?:content(?:template)?|headertemplate|panes|tabs|items|panelcollection|\w+:\w*(?:panel|pane|pageview|panelcontent))$/;

/** Whether a control of some library only frames what it holds, which is then the page's own text. */
export function isWrapper(node: ElementNode): boolean {
  if (GUARDS_CONTENT.test(node.tag)) return false;
  return WRAPS_CONTENT.test(node.tag) || placeholdersIn(node.children).length > 0;
}

/** What a wrapper holds, without the tags that are its properties. */
export function wrapped(node: ElementNode): Content {
  const heading = attributeOf(node, 'headertext');
  const parts: Content[] = [heading !== undefined && { tag: 'h3', inside: heading }];
  const isProperty = (child: ElementNode): boolean =>
    !child.hasRunat || (HOLDS_CONTENT.test(child.tag) && !child.tag.startsWith('asp:'));
  const run: MarkupNode[] = [];
  for (const child of node.children) {
    if (child.kind !== 'element' || !isProperty(child)) run.push(child);
    else
      parts.push(
        converted(run.splice(0)),
        (HOLDS_CONTENT.test(child.tag) || isWrapper(child)) && held(child),
      );
  }
  return [parts, converted(run)];
}

function held(node: ElementNode): Content {
  return (scope) => {
    if (isHidden(scope, node)) leaveWhole(scope, node);
    else write(scope, wrapped(node));
  };
}

/** Rows and cells need no runat, and may stand in a tag that names their collection. */
function partsOf({ node }: Control, kinds: RegExp, convert: ElementConverter): Content {
  return elementsIn(node.children)
    .flatMap((child) => (child.tag.includes(':') ? child : elementsIn(child.children)))
    .filter(({ tag }) => kinds.test(tag))
    .map((child) => (scope) => {
      const part = new Control(scope, child);
      write(scope, { ...convert(part), control: part });
    });
}

function placement(control: Control): AttributeList {
  return { align: alignment(control, 'horizontalalign'), valign: alignment(control, 'verticalalign') };
}

const cell: ElementConverter = (control) => {
  const spans = { colspan: control.text('columnspan'), rowspan: control.text('rowspan') };
  return {
    tag: control.node.tag === 'asp:tablecell' ? 'td' : 'th',
    attributes: [commonAttributes(control), placement(control), spans],
    inside: contentOf(control),
  };
};

const row: ElementConverter = (control) => ({
  tag: 'tr',
  attributes: [commonAttributes(control), placement(control)],
  inside: partsOf(control, /^asp:table(?:header)?cell$/, cell),
});

export const table: ElementConverter = (control) => {
  const rules = control.lookUp('gridlines', { both: 'all', horizontal: 'rows', vertical: 'cols' });
  const caption = control.text('caption');
  const own = {
    cellspacing: control.text('cellspacing'),
    cellpadding: control.text('cellpadding'),
    align: alignment(control, 'horizontalalign'),
    rules,
    border: rules !== undefined && '1',
  };
  const rows = partsOf(control, /^asp:table(?:header|footer)?row$/, row);
  return {
    tag: 'table',
    attributes: [commonAttributes(control), own],
    inside: [caption && `<caption>${caption}</caption>`, rows],
  };
};
