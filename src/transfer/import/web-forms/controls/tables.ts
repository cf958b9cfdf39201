import { Control } from '../markup/control.js';
import { type AttributeList, type Content, write } from '../markup/element.js';
import { commonAttributes } from '../markup/styles.js';
import { elementsIn } from '../syntax/nodes.js';
import { alignment, contentOf, type ElementConverter } from './display.js';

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
