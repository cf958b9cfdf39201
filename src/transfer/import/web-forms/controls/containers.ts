/** Controls that show one of several templates: here, the one that a new visitor would see. */
import { Control, isHidden } from '../markup/control.js';
import { type AttributeList, type Content, converted, write } from '../markup/element.js';
import { displacePlaceholders, type Finding, leaveSlot, leaveWhole, type Scope } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import { allElements, attributeOf, childNamed, type ElementNode, elementsIn } from '../syntax/nodes.js';
import { alignment, contentOf, type ElementConverter } from './display.js';

/** Writes one part, and keeps the other parts in a slot. */
function writeOnly(
  control: Control,
  chosen: ElementNode | undefined,
  rest: readonly ElementNode[],
  finding: Finding,
  isNamingContainer = true,
): void {
  const { scope, node, id } = control;
  const [shown, others] =
    chosen !== undefined && isHidden(scope, chosen) ? [undefined, [chosen, ...rest]] : [chosen, rest];
  const original = others.map((other) => scope.file.sourceOf(other)).join('\n');
  if (others.length > 0) leaveSlot(scope, others[0] ?? node, finding, original);
  const { naming } = scope;
  const prefix = naming.around.prefix + (isNamingContainer && id !== undefined ? `${id}_` : '');
  const before = new Set(scope.placeholders.keys());
  scope.writeNodes({ ...scope, naming: naming.with({ prefix }) }, shown?.children ?? []);
  const declared = [...scope.placeholders.keys()].filter((key) => !before.has(key));
  // The same placeholder may stand in several templates.
  displacePlaceholders(
    scope,
    allElements(others).filter(
      (inner) =>
        inner.tag === 'asp:contentplaceholder' &&
        !declared.includes(attributeOf(inner, 'id')?.toLowerCase() ?? ''),
    ),
  );
}

export function writeLoginView(control: Control): void {
  const shown = childNamed(control.node, /^anonymoustemplate$/);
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
  writeOnly(
    control,
    shown,
    views.filter((view) => view !== shown),
    { code: 'server-code', severity: 'warning', message },
    false,
  );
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
  writeOnly(control, shown, [node], { code: 'unsupported-control', severity: 'warning', message });
}

export const updatePanel: ElementConverter = (control) => ({
  tag: control.choice('rendermode') === 'inline' ? 'span' : 'div',
  attributes: commonAttributes(control),
  inside: converted(childNamed(control.node, /^contenttemplate$/)?.children),
});

const WRAPS_CONTENT = /(?:panel|pane|container|accordion|splitter|multipage|pageview|layout)$/;
const GUARDS_CONTENT = /login|role|secur|admin|auth|member|loading|popup|modal/;
const HOLDS_CONTENT =
  /^(?:content(?:template)?|headertemplate|panes|tabs|items|panelcollection|\w+:\w*(?:panel|pane|pageview|panelcontent))$/;

/** Whether a control of some library only frames what it holds, which is then the page's own text. */
export function isWrapper(node: ElementNode): boolean {
  if (GUARDS_CONTENT.test(node.tag)) return false;
  return (
    WRAPS_CONTENT.test(node.tag) ||
    allElements(node.children).some(({ tag }) => tag === 'asp:contentplaceholder')
  );
}

export function writeWrapped(scope: Scope, node: ElementNode): void {
  const heading = attributeOf(node, 'headertext');
  if (heading !== undefined) write(scope, { tag: 'h3', inside: heading });
  const isProperty = (child: ElementNode): boolean =>
    !child.hasRunat || (HOLDS_CONTENT.test(child.tag) && !child.tag.startsWith('asp:'));
  let run: ElementNode['children'] = [];
  for (const child of [...node.children, undefined]) {
    if (child !== undefined && (child.kind !== 'element' || !isProperty(child))) run.push(child);
    else {
      scope.writeNodes(scope, run);
      run = [];
      if (child === undefined || !(HOLDS_CONTENT.test(child.tag) || isWrapper(child))) continue;
      if (isHidden(scope, child)) leaveWhole(scope, child, undefined);
      else writeWrapped(scope, child);
    }
  }
}

/** Rows and cells need no runat, and may stand in a tag that names their collection. */
function partsOf({ node }: Control, converters: Readonly<Record<string, ElementConverter>>): Content {
  return elementsIn(node.children)
    .flatMap((child) => (child.tag.includes(':') ? child : elementsIn(child.children)))
    .filter(({ tag }) => Object.hasOwn(converters, tag))
    .map((child) => (scope) => {
      const part = new Control(scope, child);
      write(scope, { ...(converters[child.tag] as ElementConverter)(part), control: part });
    });
}

function placement(control: Control): AttributeList {
  return { align: alignment(control, 'horizontalalign'), valign: alignment(control, 'verticalalign') };
}

const cell =
  (tag: string): ElementConverter =>
  (control) => {
    const spans = { colspan: control.text('columnspan'), rowspan: control.text('rowspan') };
    return {
      tag,
      attributes: [commonAttributes(control), placement(control), spans],
      inside: contentOf(control),
    };
  };

const row: ElementConverter = (control) => ({
  tag: 'tr',
  attributes: [commonAttributes(control), placement(control)],
  inside: partsOf(control, { 'asp:tablecell': cell('td'), 'asp:tableheadercell': cell('th') }),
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
  const rows = partsOf(control, {
    'asp:tablerow': row,
    'asp:tableheaderrow': row,
    'asp:tablefooterrow': row,
  });
  return {
    tag: 'table',
    attributes: [commonAttributes(control), own],
    inside: [caption && `<caption>${caption}</caption>`, rows],
  };
};
