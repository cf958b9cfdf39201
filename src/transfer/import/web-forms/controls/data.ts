/** Controls that showed data. The data is not imported, but a list's templates are, ready for a code-behind to fill. */
import { isValidName } from '../../../../engine/index.js';
import type { Control } from '../markup/control.js';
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

export function writeDataControl(control: Control): void {
  const { scope, node, id } = control;
  const { out } = scope;
  const writeTemplate = (name: string, loop: 'data' | 'menu'): void => {
    scope.writeNodes({ ...scope, loop }, childNamed(node, new RegExp(`^${name}template$`))?.children ?? []);
  };
  const writeItem = (loop: 'data' | 'menu'): void => {
    if (childNamed(node, /separatortemplate$/) !== undefined)
      out.block('unless @first', () => {
        writeTemplate('(?:item)?separator', loop);
      });
    writeTemplate('item', loop);
  };
  const siteMap = LISTS.test(node.tag) ? siteMapSourceOf(control) : undefined;
  if (siteMap !== undefined && !scope.isCautious) {
    writeTemplate('header', 'menu');
    siteMap.each(() => {
      writeItem('menu');
    });
    writeTemplate('footer', 'menu');
    return;
  }

  const isLoop =
    LISTS.test(node.tag) &&
    id !== undefined &&
    isValidName(id) &&
    !id.includes('.') &&
    out.isBetweenTags &&
    !scope.isCautious &&
    scope.loop === undefined;
  const message = node.tag.endsWith('datasource')
    ? `${id ?? node.name} read a database or a file, which is not imported. Read the data in a code-behind.`
    : `${id ?? node.name} showed data, and now shows nothing. ${isLoop ? `Its template is ready for a code-behind to set data.${id}.` : 'Write its content in, use a listing, or give it data from a code-behind.'}`;
  leaveSlot(scope, node, {
    code: 'data-control',
    severity: node.tag.endsWith('datasource') ? 'info' : 'warning',
    message,
  });
  if (!isLoop) {
    displacePlaceholders(scope, node.children);
    return;
  }
  out.block(`if data.${id}`, () => {
    writeTemplate('header', 'data');
    out.block(`each data.${id}`, () => {
      writeItem('data');
    });
    writeTemplate('footer', 'data');
  });
}
