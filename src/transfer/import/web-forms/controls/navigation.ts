import { LIMITS } from '../../../../engine/index.js';
import { writeElement } from '../markup/element.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import { clientUrl, writeValue } from '../markup/values.js';
import { childNamed } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';
import { menu, treeView } from './menus.js';
import { menuOfProvider } from './site-map-source.js';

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
