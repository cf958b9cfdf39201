/** Controls that showed data. The data is not imported, but a list's templates are, ready for a code-behind to fill. */
import { isValidName } from '../../../../engine/index.js';
import type { Control } from '../markup/control.js';
import { type Content, converted, templateBlock } from '../markup/element.js';
import { displacePlaceholders, leaveSlot } from '../markup/scope.js';
import { childNamed } from '../syntax/nodes.js';
import { siteMapSourceOf } from './site-map-source.js';

const LISTS = /^asp:(?:repeater|datalist|listview)$/;

export function isDataControl(tag: string): boolean {
  return (
    LISTS.test(tag) ||
    /^asp:(?:gridview|datagrid|detailsview|formview|datapager|chart|xml|adrotator|queryextender|\w*datasource|dynamic\w+)$/.test(
      tag,
    )
  );
}

export function dataControl(control: Control): Content {
  const { scope, node, id } = control;
  const list = (loop: 'data' | 'menu', each: (item: Content) => Content): Content => {
    const template = (name: string): Content =>
      converted(childNamed(node, `${name}template`)?.children, { loop });
    const between = childNamed(node, 'separatortemplate', 'itemseparatortemplate');
    const separator = between && templateBlock('unless @first', converted(between.children, { loop }));
    return [template('header'), each([separator, template('item')]), template('footer')];
  };
  const siteMap = LISTS.test(node.tag) ? siteMapSourceOf(control) : undefined;
  if (siteMap !== undefined && !scope.isCautious) return list('menu', siteMap.each);

  const isLoop =
    LISTS.test(node.tag) &&
    id !== undefined &&
    isValidName(id) &&
    !id.includes('.') &&
    scope.out.isBetweenTags &&
    !scope.isCautious &&
    scope.loop === undefined;
  const isSource = node.tag.endsWith('datasource');
  const message = isSource
    ? `${id ?? node.name} read a database or a file, which is not imported. Read the data in a code-behind.`
    : `${id ?? node.name} showed data, and now shows nothing. ${isLoop ? `Its template is ready for a code-behind to set data.${id}.` : 'Write its content in, use a listing, or give it data from a code-behind.'}`;
  leaveSlot(scope, node, { code: 'data-control', severity: isSource ? 'info' : 'warning', message });
  if (!isLoop) {
    displacePlaceholders(scope, node.children);
    return undefined;
  }
  const rows = list('data', (item) => templateBlock(`each data.${id}`, item));
  return templateBlock(`if data.${id}`, rows);
}
