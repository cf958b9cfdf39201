import { LIMITS } from '../../../../engine/index.js';
import { type Content, converted, shown, templateBlock, templateValue } from '../markup/element.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import { clientUrl } from '../markup/values.js';
import { childNamed } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';
import { menu, treeView } from './menus.js';
import { menuOfProvider } from './site-map-source.js';

const siteMapPath: ElementConverter = (control) => {
  const { scope, node } = control;
  const source = menuOfProvider(scope, control.text('sitemapprovider'));
  const text = control.take('pathseparator') ?? [' > '];
  const template = childNamed(node, 'pathseparatortemplate');
  const separator = template
    ? converted(template.children, { loop: 'menu' })
    : { tag: 'span', inside: shown(text, 'text') };
  const isLink = control.flag('rendercurrentnodeaslink') ? 'url' : '(and url (not isCurrent))';
  const label = templateValue('label');
  const link = { tag: 'a', attributes: { href: [{ expression: 'url' }] }, inside: label };
  const crumb = {
    tag: 'span',
    inside: [templateBlock(`if ${isLink}`, link), templateBlock(`unless ${isLink}`, label)],
  };
  const step = (items: string, level: number): Content => {
    const deeper = level < LIMITS.menuDepth && step('children', level + 1);
    const shownIfWithin = templateBlock('if isWithin', level > 1 && separator, crumb, deeper);
    return templateBlock(`each ${items}`, shownIfWithin);
  };
  const message = 'The site has no Web.sitemap for it to show. Use {{#each (breadcrumbs)}}.';
  if (source === undefined) leaveSlot(scope, node, { code: 'data-control', message });
  return {
    tag: 'span',
    attributes: commonAttributes(control, { isInline: true }),
    inside: source && step(source, 1),
  };
};

/** Nobody is signed in, so it is a link to the page where they would. */
const loginStatus: ElementConverter = (control) => {
  const { scope } = control;
  const [text, image] = [control.take('logintext') ?? ['Login'], control.url('loginimageurl')];
  const href = clientUrl(scope, [`~/${scope.application.configuration.loginPage ?? 'Login.aspx'}`]);
  return {
    tag: 'a',
    attributes: [commonAttributes(control, { isInline: true }), { href }],
    inside: image === undefined ? shown(text, 'html') : { tag: 'img', attributes: { src: image, alt: text } },
  };
};

export const NAVIGATION_ELEMENTS: Readonly<Record<string, ElementConverter>> = {
  'asp:menu': menu,
  'asp:treeview': treeView,
  'asp:sitemappath': siteMapPath,
  'asp:loginstatus': loginStatus,
};
