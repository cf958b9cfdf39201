import { foldCase, isValidName } from '../../../../engine/index.js';
import { quoted, TemplateWriter } from '../../conversion/template-writer.js';
import type { Control } from '../markup/control.js';
import { idModeOf } from '../markup/naming.js';
import { leaveSlot, type Scope, type Surroundings } from '../markup/scope.js';
import { attributeOf, type ElementNode, isBlank, type MarkupNode } from '../syntax/nodes.js';

/** On the placeholders of a layout that is made for a page which had no master, and so had no prefix to its ids. */
export const NO_ID_PREFIX = 'mp:noprefix';

/** Converts markup that is a template of its own: a file, a Content or a placeholder's default. */
export function writeFragment(around: Surroundings, nodes: readonly MarkupNode[]): TemplateWriter {
  const out = new TemplateWriter();
  const scope: Scope = Object.assign({}, around, {
    out,
    ids: new Set<string>(),
    unnamed: { count: 0 },
    displaced: [],
  });
  const { file, report, displaced } = scope;
  scope.writeNodes(scope, nodes);
  if (out.finish()) {
    const message =
      'The markup ends inside a tag, a comment or a script, which has been closed. Check the result.';
    report.warn('unbalanced-markup', file.placeOf({ start: nodes.at(-1)?.end ?? 0 }), message);
  }
  if (displaced.length > 0 && around.pagePath === undefined && file.role === 'master')
    out.block('if false', () => {
      for (const node of new Set(displaced)) declare({ ...scope, place: 'other' }, { ...node, children: [] });
    });
  return out;
}

export function writePlaceholder(control: Control): void {
  const { scope, node } = control;
  const { file, out } = scope;
  const id = control.id ?? '';
  if (file.role !== 'master' && !node.attributes.has(NO_ID_PREFIX)) {
    const message = `${file.path} is no master, so it cannot have the placeholder "${id}". Move that to a .master file, or take it out.`;
    scope.report.error('placeholder-outside-master', file.placeOf(node), message);
    scope.writeNodes(scope, node.children);
  } else if (out.takes('control') && scope.loop === undefined) declare(scope, node);
  else {
    const message = `The placeholder "${id}" stands in a tag, or beside other server tags in a script or a style, where HTML cannot go. Its default is shown, and pages' content for it is kept but hidden. Move it between tags.`;
    scope.report.warn('unsafe-position', file.placeOf(node), message);
    scope.displaced.push(node);
    scope.writeNodes(scope, node.children);
  }
}

function declare(scope: Scope, node: ElementNode): void {
  const { out, placeholders } = scope;
  const name = attributeOf(node, 'id') ?? '';
  const refuse = (code: string, message: string): void => {
    leaveSlot({ ...scope, loop: undefined }, node, { code, severity: 'error', message });
  };
  if (!isValidName(name))
    refuse('invalid-name', `"${name}" cannot name a placeholder. Give it an ID of letters, digits and "_".`);
  else if (placeholders.has(foldCase(name)))
    refuse(
      'duplicate-placeholder',
      `The placeholder "${name}" is declared twice. Rename one, or take it out.`,
    );
  else {
    const hasNoPrefix = node.attributes.has(NO_ID_PREFIX);
    const naming = hasNoPrefix
      ? scope.naming
      : scope.naming.inPlaceholder(name, idModeOf(attributeOf(node, 'clientidmode')));
    const place = out.isBetweenTags ? scope.place : out.state.tag === 'title' ? 'title' : 'other';
    placeholders.set(foldCase(name), { name, naming, place, enclosure: node.enclosure });
    const opening = `placeholder ${quoted(name)}${hasNoPrefix ? ' idPrefix=false' : ''}`;
    if (node.children.every(isBlank)) out.value(opening);
    else out.around(opening, writeFragment({ ...scope, naming, place }, node.children));
  }
}
