/** Menus, trees and paths, as lists that a stylesheet can reach by the classes that ASP.NET 4 gave them. */
import { LIMITS } from '../../engine/index.js';
import { Control } from '../markup/control.js';
import { writeElement } from '../markup/element.js';
import { leaveSlot, type Scope } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import { clientUrl, writeValue } from '../markup/values.js';
import { attributeOf, childNamed, type ElementNode, elementsIn } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';
import { menuOfProvider, siteMapSourceOf } from './site-map-source.js';

/** What ASP.NET's own script and styles did. `:where` lets any rule of the site's win. */
const MENU_STYLE =
  '<style>:where(.mp-menu ul){list-style:none;margin:0;padding:0}:where(.mp-menu li){position:relative}' +
  ':where(.mp-menu a){display:block;padding:0 .3em;white-space:nowrap;text-decoration:none}' +
  ':where(.mp-menu ul.static ul.static){padding-left:1em}:where(.mp-across>ul){display:flex;flex-wrap:wrap}' +
  ':where(.mp-menu ul.dynamic){position:absolute;z-index:10;top:0;left:100%;background:Canvas}' +
  ':where(.mp-across>ul>li>ul.dynamic){top:100%;left:0}:where(.mp-menu:not(.mp-across)){width:fit-content}' +
  '.mp-menu li:not(:hover,:focus-within)>ul.dynamic{display:none}</style>';
const TREE_LIST = 'list-style:none;margin:0;padding-left:1.2em';
const ITEM_TAG = /^asp:(?:menuitem|treenode)$/;

/** The attributes of a level's list and of its links, as they are written. */
type Look = (level: number) => { readonly list: string; readonly linkClass: string };

function writeWrittenItems(scope: Scope, nodes: readonly ElementNode[], look: Look, level = 1): void {
  if (nodes.length === 0) return;
  scope.out.html(`\n<ul ${look(level).list}>`);
  for (const node of nodes) {
    const item = new Control(scope, node);
    const text = item.take('text') ?? item.take('value') ?? [];
    const [href, image] = [item.url('navigateurl'), item.url('imageurl')];
    scope.out.html('\n<li>');
    writeElement(scope, {
      tag: 'a',
      attributes: [
        ['class', look(level).linkClass],
        ['href', href],
        ['target', item.text('target')],
        ['title', item.text('tooltip')],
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
    writeWrittenItems(scope, itemsIn(node), look, level + 1);
    scope.out.html('</li>');
  }
  scope.out.html('\n</ul>');
}

/** They may stand in a tag that names their collection. */
function itemsIn({ children }: ElementNode): ElementNode[] {
  return elementsIn(children).flatMap((child) => (ITEM_TAG.test(child.tag) ? child : itemsIn(child)));
}

function writeMenuItem({ out }: Scope, look: Look, level: number): void {
  const { linkClass } = look(level);
  out.html(`\n<li><a class="${linkClass}`);
  out.block('if isCurrent', () => {
    out.html(' selected');
  });
  out.html('"');
  out.block('if url', () => {
    out.html(' href="');
    out.value('url');
    out.html('"');
  });
  out.block('unless url', () => {
    out.html(' tabindex="0"');
  });
  out.html('>');
  out.value('label');
  out.html('</a>');
}

function writeItems(control: Control, look: Look): void {
  const { scope, node } = control;
  const { out } = scope;
  const source = siteMapSourceOf(control);
  if (source === undefined) {
    const items = itemsIn(node);
    const message = `The items of ${control.id ?? node.name} came from code or data. Make a menu under Menus, and show it with {{#each (menu "NAME")}}.`;
    if (items.length === 0) leaveSlot(scope, node, { code: 'data-control', severity: 'warning', message });
    writeWrittenItems(scope, items, look);
    return;
  }
  const writeLevel = (level: number): void => {
    writeMenuItem(scope, look, level);
    if (level < source.depth)
      out.block('if children', () => {
        out.html(`<ul ${look(level + 1).list}>`);
        out.block('each children', () => {
          writeLevel(level + 1);
        });
        out.html('</ul>');
      });
    out.html('</li>');
  };
  out.html(`\n<ul ${look(1).list}>`);
  source.each(() => {
    writeLevel(1);
  });
  out.html('\n</ul>');
}

/** The class that a style property gives, whether it is written as a tag or as an attribute. */
function classOf({ node }: Control, property: string): string {
  const written =
    attributeOf(childNamed(node, new RegExp(`^${property}$`)), 'cssclass') ??
    attributeOf(node, `${property}-cssclass`);
  return written === undefined ? '' : ` ${written.replace(/[^\p{L}\p{N}_ -]/gu, '')}`;
}

const menu: ElementConverter = (control) => {
  const staticLevels = Number(control.text('staticdisplaylevels')) || 1;
  const className = control.choice('orientation') === 'horizontal' ? 'mp-menu mp-across' : 'mp-menu';
  const look: Look = (level) => {
    const kind = level <= staticLevels ? 'static' : 'dynamic';
    return {
      list: `class="level${level} ${kind}${classOf(control, `${kind}menustyle`)}"`,
      linkClass: `level${level} ${kind}${classOf(control, `${kind}menuitemstyle`)}`,
    };
  };
  if (!control.isHidden && control.scope.out.isBetweenTags) control.scope.out.html(MENU_STYLE);
  return {
    tag: 'div',
    attributes: commonAttributes(control, { className }),
    inside() {
      writeItems(control, look);
    },
  };
};

const treeView: ElementConverter = (control) => {
  const look: Look = (level) => ({
    list: `style="${TREE_LIST}"`,
    linkClass: `level${level}${classOf(control, 'nodestyle')}`,
  });
  return {
    tag: 'div',
    attributes: commonAttributes(control),
    inside() {
      writeItems(control, look);
    },
  };
};

const siteMapPath: ElementConverter = (control) => {
  const { scope, node } = control;
  const { out } = scope;
  const source = menuOfProvider(scope, control.text('sitemapprovider'));
  const [separator, template] = [
    control.take('pathseparator') ?? [' > '],
    childNamed(node, /^pathseparatortemplate$/),
  ];
  const isCurrentALink = control.flag('rendercurrentnodeaslink');
  const writeStep = (level: number): void => {
    out.block(`each ${level === 1 ? String(source) : 'children'}`, () => {
      out.block('if isWithin', () => {
        if (level > 1 && template !== undefined)
          scope.writeNodes({ ...scope, loop: 'menu' }, template.children);
        else if (level > 1)
          writeElement(scope, {
            tag: 'span',
            inside() {
              writeValue(scope, separator, 'text');
            },
          });
        const isLink = isCurrentALink ? 'url' : '(and url (not isCurrent))';
        out.html('<span>');
        out.block(`if ${isLink}`, () => {
          writeElement(scope, {
            tag: 'a',
            attributes: [['href', [{ expression: 'url' }]]],
            inside() {
              out.value('label');
            },
          });
        });
        out.block(`unless ${isLink}`, () => {
          out.value('label');
        });
        out.html('</span>');
        if (level < LIMITS.menuDepth) writeStep(level + 1);
      });
    });
  };
  const message = 'The site has no Web.sitemap for it to show. Use {{#each (breadcrumbs)}}.';
  if (source === undefined) leaveSlot(scope, node, { code: 'data-control', severity: 'warning', message });
  return {
    tag: 'span',
    attributes: commonAttributes(control, { isInline: true }),
    inside() {
      if (source !== undefined) writeStep(1);
    },
  };
};

/** Nobody is signed in, so it is a link to the page where they would. */
const loginStatus: ElementConverter = (control) => {
  const { scope } = control;
  const [text, image] = [control.take('logintext') ?? ['Login'], control.url('loginimageurl')];
  const href = clientUrl(scope, [`~/${scope.application.configuration.loginPage ?? 'Login.aspx'}`]);
  return {
    tag: 'a',
    attributes: [...commonAttributes(control, { isInline: true }), ['href', href]],
    inside() {
      if (image === undefined) writeValue(scope, text, 'html');
      else
        writeElement(scope, {
          tag: 'img',
          attributes: [
            ['src', image],
            ['alt', text],
          ],
        });
    },
  };
};

export const NAVIGATION_ELEMENTS: Readonly<Record<string, ElementConverter>> = {
  'asp:menu': menu,
  'asp:treeview': treeView,
  'asp:sitemappath': siteMapPath,
  'asp:loginstatus': loginStatus,
};
