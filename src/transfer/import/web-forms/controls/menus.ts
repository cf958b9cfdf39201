/** Menus and trees, whose items are written out or come from a site map. */
import { Control } from '../markup/control.js';
import { writeElement } from '../markup/element.js';
import { leaveSlot, type Scope } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import { writeValue } from '../markup/values.js';
import { attributeOf, childNamed, type ElementNode, elementsIn } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';
import { menuStyle } from './menu-style.js';
import { siteMapSourceOf } from './site-map-source.js';

const ITEM_TAG = /^asp:(?:menuitem|treenode)$/;

/** The markup of one level. */
interface Look {
  readonly list: readonly [start: string, end: string];
  readonly item: readonly [start: string, end: string];
  readonly linkClass: string;
}

/** With the classes that ASP.NET 4 gave it, which the site's stylesheets count on. */
export const menu: ElementConverter = (control) => {
  const { scope, id, automaticId, isHidden } = control;
  const staticLevels = Number(control.text('staticdisplaylevels')) || 1;
  const ownClass = `mp-menu-${(id ?? automaticId).replace(/\W/g, '')}`;
  const className = `mp-menu ${ownClass}${control.choice('orientation') === 'horizontal' ? ' mp-across' : ''}`;
  const lookOf = (level: number): Look => {
    const kind = level <= staticLevels ? 'static' : 'dynamic';
    return {
      list: [`<ul class="level${level} ${kind}${classOf(control, `${kind}menustyle`)}">`, '</ul>'],
      item: ['<li>', '</li>'],
      linkClass: `level${level} ${kind}${classOf(control, `${kind}menuitemstyle`)}`,
    };
  };
  if (!isHidden && scope.out.isBetweenTags) scope.out.html(`<style>${menuStyle(control, ownClass)}</style>`);
  return {
    tag: 'div',
    attributes: commonAttributes(control, { className }),
    inside() {
      writeItems(control, lookOf);
    },
  };
};

/** It was made of tables, so the site's rules for lists must not reach it. */
export const treeView: ElementConverter = (control) => {
  const lookOf = (level: number): Look => ({
    list: [`<div role="list"${level === 1 ? '' : ' style="padding-inline-start:1.2em"'}>`, '</div>'],
    item: ['<div role="listitem">', '</div>'],
    linkClass: `level${level}${classOf(control, 'nodestyle')}`,
  });
  return {
    tag: 'div',
    attributes: commonAttributes(control),
    inside() {
      writeItems(control, lookOf);
    },
  };
};

function writeItems(control: Control, lookOf: (level: number) => Look): void {
  const { scope, node } = control;
  const { out } = scope;
  const source = siteMapSourceOf(control);
  if (source === undefined) {
    const items = itemsIn(node);
    const message = `The items of ${control.id ?? node.name} came from code or data. Make a menu under Menus, and show it with {{#each (menu "NAME")}}.`;
    if (items.length === 0) leaveSlot(scope, node, { code: 'data-control', severity: 'warning', message });
    writeWrittenItems(scope, items, lookOf, 1);
    return;
  }
  const writeLevel = (level: number, each: (write: () => void) => void): void => {
    const { list, item, linkClass } = lookOf(level);
    out.html(list[0]);
    each(() => {
      out.html(`\n${item[0]}`);
      writeMenuLink(scope, linkClass);
      if (level < source.depth)
        out.block('if children', () => {
          writeLevel(level + 1, (write) => {
            out.block('each children', write);
          });
        });
      out.html(item[1]);
    });
    out.html(list[1]);
  };
  writeLevel(1, (write) => {
    source.each(write);
  });
}

function writeMenuLink({ out }: Scope, linkClass: string): void {
  out.html(`<a class="${linkClass}`);
  out.value('choose isCurrent " selected" ""');
  out.html('"');
  out.block('if url', () => {
    out.html(' href="');
    out.value('url');
    out.html('"');
  });
  // A heading must take the focus, to open what is below it.
  out.block('unless url', () => {
    out.html(' tabindex="0"');
  });
  out.html('>');
  out.value('label');
  out.html('</a>');
}

function writeWrittenItems(
  scope: Scope,
  nodes: readonly ElementNode[],
  lookOf: (level: number) => Look,
  level: number,
): void {
  if (nodes.length === 0) return;
  const { list, item, linkClass } = lookOf(level);
  scope.out.html(list[0]);
  for (const node of nodes) {
    const entry = new Control(scope, node);
    const text = entry.take('text') ?? entry.take('value') ?? [];
    const [href, image] = [entry.url('navigateurl'), entry.url('imageurl')];
    scope.out.html(`\n${item[0]}`);
    writeElement(scope, {
      tag: 'a',
      attributes: [
        ['class', linkClass],
        ['href', href],
        ['target', entry.text('target')],
        ['title', entry.text('tooltip')],
        ['tabindex', href === undefined && '0'],
      ],
      inside() {
        if (image !== undefined)
          writeElement(scope, {
            tag: 'img',
            attributes: [
              ['src', image],
              ['alt', ''],
            ],
          });
        writeValue(scope, text, 'html');
      },
    });
    writeWrittenItems(scope, itemsIn(node), lookOf, level + 1);
    scope.out.html(item[1]);
  }
  scope.out.html(list[1]);
}

/** They may stand in a tag that names their collection. */
function itemsIn({ children }: ElementNode): ElementNode[] {
  return elementsIn(children).flatMap((child) => (ITEM_TAG.test(child.tag) ? child : itemsIn(child)));
}

/** The class that a style property gives, whether it is written as a tag or as an attribute. */
function classOf({ node }: Control, property: string): string {
  const written =
    attributeOf(childNamed(node, new RegExp(`^${property}$`)), 'cssclass') ??
    attributeOf(node, `${property}-cssclass`);
  return written === undefined ? '' : ` ${written.replace(/[^\p{L}\p{N}_ -]/gu, '')}`;
}
