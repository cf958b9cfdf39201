/** What ASP.NET's own script and generated styles did for a Menu. */
import { Control } from '../markup/control.js';
import { length, styleOf } from '../markup/styles.js';
import { attributeOf, childNamed } from '../syntax/nodes.js';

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

const PARTS = [
  ['staticmenustyle', 'ul.static'],
  ['staticmenuitemstyle', 'a.static'],
  ['staticselectedstyle', 'a.static.selected'],
  ['statichoverstyle', 'a.static:hover'],
  ['dynamicmenustyle', 'ul.dynamic'],
  ['dynamicmenuitemstyle', 'a.dynamic'],
  ['dynamicselectedstyle', 'a.dynamic.selected'],
  ['dynamichoverstyle', 'a.dynamic:hover'],
] as const;

/** The rules for the menu that has this class. */
export function menuStyle({ scope, node }: Control, className: string): string {
  const color = attributeOf(node, 'forecolor');
  const rules = PARTS.map(([property, selector]) => {
    const tag = childNamed(node, new RegExp(`^${property}$`));
    const part = tag && new Control(scope, tag);
    const more = {
      'padding-block': length(part?.text('verticalpadding')),
      'padding-inline': length(part?.text('horizontalpadding')),
    };
    return [selector, part === undefined ? '' : styleOf(part, { more })] as const;
  });
  const own = [['a', color === undefined ? '' : 'color:inherit;'], ...rules].filter(
    ([, declarations]) => declarations !== '',
  );
  return (
    LAYOUT +
    own
      .map(
        ([selector, declarations]) => `.${className} ${selector} { ${declarations.replace(/[<{}]/g, '')} }\n`,
      )
      .join('')
  );
}
