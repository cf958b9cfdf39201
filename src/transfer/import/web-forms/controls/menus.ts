/** Menus and trees, whose items are written out or come from a site map. */
import { Control } from '../markup/control.js';
import { type Content, shown, templateBlock, templateValue, write } from '../markup/element.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes, length, styleOf } from '../markup/styles.js';
import { attributeOf, childNamed, type ElementNode, elementsIn } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';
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
    inside: itemsOf(control, lookOf),
  };
};

/** It was made of tables, so the site's rules for lists must not reach it. */
export const treeView: ElementConverter = (control) => {
  const lookOf = (level: number): Look => ({
    list: [`<div role="list"${level === 1 ? '' : ' style="padding-inline-start:1.2em"'}>`, '</div>'],
    item: ['<div role="listitem">', '</div>'],
    linkClass: `level${level}${classOf(control, 'nodestyle')}`,
  });
  return { tag: 'div', attributes: commonAttributes(control), inside: itemsOf(control, lookOf) };
};

function itemsOf(control: Control, lookOf: (level: number) => Look): Content {
  const { node, id = node.name } = control;
  const [source, items] = [siteMapSourceOf(control), itemsIn(node)];
  if (source === undefined && items.length > 0) return writtenItems(items, lookOf, 1);
  if (source === undefined) {
    const message = `The items of ${id} came from code or data. Make a menu under Menus, and show it with {{#each (menu "NAME")}}.`;
    return (scope) => {
      leaveSlot(scope, node, { code: 'data-control', message });
    };
  }
  const levelOf = (level: number, each: (item: Content) => Content): Content => {
    const { list, item, linkClass } = lookOf(level);
    const eachChild = (child: Content): Content => templateBlock('each children', child);
    const deeper = level < source.depth && templateBlock('if children', levelOf(level + 1, eachChild));
    return [list[0], each([`\n${item[0]}`, menuLink(linkClass), deeper, item[1]]), list[1]];
  };
  return levelOf(1, source.each);
}

function menuLink(linkClass: string): Content {
  return [
    [`<a class="${linkClass}`, templateValue('choose isCurrent " selected" ""'), '"'],
    templateBlock('if url', ' href="', templateValue('url'), '"'),
    // A heading must take the focus, to open what is below it.
    templateBlock('unless url', ' tabindex="0"'),
    ['>', templateValue('label'), '</a>'],
  ];
}

function writtenItems(nodes: ElementNode[], lookOf: (level: number) => Look, level: number): Content {
  const { list, item, linkClass } = lookOf(level);
  const items = nodes.map((node): Content => (scope) => {
    const entry = new Control(scope, node);
    const text = entry.take('text') ?? entry.take('value');
    const [href, src] = [entry.url('navigateurl'), entry.url('imageurl')];
    const [target, title] = [entry.text('target'), entry.text('tooltip')];
    const link = {
      tag: 'a',
      attributes: { class: linkClass, href, target, title, tabindex: href === undefined && '0' },
      inside: [src && { tag: 'img', attributes: { src, alt: '' } }, shown(text, 'html')],
    };
    write(scope, [`\n${item[0]}`, link, writtenItems(itemsIn(node), lookOf, level + 1), item[1]]);
  });
  return nodes.length > 0 && [list[0], items, list[1]];
}

/** They may stand in a tag that names their collection. */
function itemsIn({ children }: ElementNode): ElementNode[] {
  return elementsIn(children).flatMap((child) => (ITEM_TAG.test(child.tag) ? child : itemsIn(child)));
}

/** The class that a style property gives, whether it is written as a tag or as an attribute. */
function classOf({ node }: Control, property: string): string {
  const written =
    attributeOf(childNamed(node, property), 'cssclass') ?? attributeOf(node, `${property}-cssclass`);
  return written === undefined ? '' : ` ${written.replace(/[^\p{L}\p{N}_ -]/gu, '')}`;
}

/** What ASP.NET's own script and generated styles did for a Menu. */

/** `:where` lets any rule of the site's own win. */
const LAYOUT = `
:where(.mp-menu:not(.mp-across)) { width: fit-content }
:where(.mp-menu ul) { list-style: none; margin: 0; padding: 0 }
:where(.mp-menu li) { position: relative }
:where(.mp-menu a) { display: block; padding: 0 .3em; white-space: nowrap; text-decoration: none }
:where(.mp-menu ul.static ul.static) { padding-left: 1em }
:where(.mp-across ul.static, .mp-across li:has(> ul.static)) { display: flex; flex-wrap: wrap }
:where(.mp-menu ul.dynamic) { position: absolute; z-index: 10; top: 0; left: 100%; background: Canvas }
:where(.mp-across ul.static > li > ul.dynamic) { top: 100%; left: 0 }
.mp-menu li:not(:hover, :focus-within) > ul.dynamic { display: none }
`;

/** The selector of each style property, for the static and the dynamic part of a menu. */
const PARTS = ['static', 'dynamic'].flatMap((kind): [string, string][] => [
  [`${kind}menustyle`, `ul.${kind}`],
  [`${kind}menuitemstyle`, `a.${kind}`],
  [`${kind}selectedstyle`, `a.${kind}.selected`],
  [`${kind}hoverstyle`, `a.${kind}:hover`],
]);

/** The rules for the menu that has this class. */
function menuStyle({ scope, node }: Control, className: string): string {
  const rule = (selector: string, declarations: string): string =>
    declarations && `.${className} ${selector} { ${declarations.replace(/[<{}]/g, '')} }\n`;
  const rules = PARTS.map(([property, selector]) => {
    const tag = childNamed(node, property);
    if (tag === undefined) return '';
    const part = new Control(scope, tag);
    const more = {
      'padding-block': length(part.text('verticalpadding')),
      'padding-inline': length(part.text('horizontalpadding')),
    };
    return rule(selector, styleOf(part, { more }));
  });
  const hasColor = attributeOf(node, 'forecolor') !== undefined;
  return LAYOUT + rule('a', hasColor ? 'color:inherit;' : '') + rules.join('');
}
