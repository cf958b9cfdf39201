import { master, page } from '../../transfer/import/support.js';

const resx = (value) => `<root><data name="Hi"><value>${value}</value></data></root>`;

/** A Web Forms site whose file, menu, translation and theme all differ from one `edition` to the next. */
export const oldSite = (edition) => ({
  'Site.master': master('<%= Resources.Words.Hi %>'),
  'Default.aspx': page('Home'),
  'logo.gif': `logo ${edition}`,
  'members/list.pdf': 'private',
  'members/web.config':
    '<configuration><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
  'Web.sitemap': `<siteMap><siteMapNode url="~/" title="Home ${edition}"/></siteMap>`,
  'App_GlobalResources/Words.resx': resx('Hello'),
  'App_GlobalResources/Words.de.resx': resx(`Moin ${edition}`),
  [`App_Themes/Sea/${edition}.css`]: 'a{}',
});
