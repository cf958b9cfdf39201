import { Control } from '../markup/control.js';
import { type AttributeList, writeElement } from '../markup/element.js';
import { commonAttributes } from '../markup/styles.js';
import { elementsIn } from '../syntax/nodes.js';
import { alignment, contentOf, type ElementConverter } from './display.js';

/** Rows and cells need no runat, and may stand in a tag that names their collection. */
function writeParts(control: Control, converters: Readonly<Record<string, ElementConverter>>): void {
  const parts = elementsIn(control.node.children).flatMap((child) =>
    child.tag.includes(':') ? child : elementsIn(child.children),
  );
  for (const node of parts.filter(({ tag }) => Object.hasOwn(converters, tag))) {
    const part = new Control(control.scope, node);
    writeElement(control.scope, { ...(converters[node.tag] as ElementConverter)(part), control: part });
  }
}

function placement(control: Control): AttributeList {
  return [
    ['align', alignment(control, 'horizontalalign')],
    ['valign', alignment(control, 'verticalalign')],
  ];
}

const cell =
  (tag: string): ElementConverter =>
  (control) => {
    const own: AttributeList = [
      ...placement(control),
      ['colspan', control.text('columnspan')],
      ['rowspan', control.text('rowspan')],
    ];
    const inside = contentOf(control);
    return { tag, attributes: [...commonAttributes(control), ...own], inside };
  };

const row: ElementConverter = (control) => {
  const own = placement(control);
  return {
    tag: 'tr',
    attributes: [...commonAttributes(control), ...own],
    inside() {
      writeParts(control, { 'asp:tablecell': cell('td'), 'asp:tableheadercell': cell('th') });
    },
  };
};

export const table: ElementConverter = (control) => {
  const rules = control.lookUp('gridlines', { both: 'all', horizontal: 'rows', vertical: 'cols' });
  const caption = control.text('caption');
  const own: AttributeList = [
    ['cellspacing', control.text('cellspacing')],
    ['cellpadding', control.text('cellpadding')],
    ['align', alignment(control, 'horizontalalign')],
    ['rules', rules],
    ['border', rules !== undefined && '1'],
  ];
  return {
    tag: 'table',
    attributes: [...commonAttributes(control), ...own],
    inside() {
      if (caption !== undefined) control.scope.out.html(`<caption>${caption}</caption>`);
      writeParts(control, { 'asp:tablerow': row, 'asp:tableheaderrow': row, 'asp:tablefooterrow': row });
    },
  };
};
