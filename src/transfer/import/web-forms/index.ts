import { foldCase } from '../../../engine/index.js';
import { paced } from '../../../platform/threads/turns.js';
import type { Conversion, PlannedPage, SitePlan } from '../conversion/plan.js';
import { readApplication } from './application/application.js';
import { Pages } from './pages.js';
import { Templates } from './templates.js';

export { isMarkup } from './application/application.js';
export { Configuration } from './application/configuration.js';
export { commonFolder, findApplicationRoot } from './application/find-root.js';

const USUAL_DEFAULTS = [
  'default.aspx',
  'index.aspx',
  'default.htm',
  'index.htm',
  'index.html',
  'default.html',
];

export async function convertWebForms(conversion: Conversion): Promise<SitePlan> {
  const application = await readApplication(conversion);
  const { configuration, guards, themes, resources, menus, hasFriendlyUrls } = application;
  const templates = new Templates(application);
  const converter = new Pages(templates);
  // Pages come first, so that of two masters with one name, the one in use keeps it.
  const files = [...application.files.values()].sort(
    (a, b) => Number(b.role === 'page') - Number(a.role === 'page'),
  );
  const pages: PlannedPage[] = [];
  for await (const [done, file] of paced(files.entries())) {
    conversion.progress('converting', done, files.length);
    if (file.role === 'page') pages.push(...[converter.convert(file) ?? []].flat());
    else if (file.role === 'master') templates.master(file);
    else templates.userControl(file);
  }
  const configured = configuration.elements('', 'system.webserver/defaultdocument/files/add');
  return {
    kind: 'web-forms',
    layouts: templates.layouts,
    components: templates.components,
    pages,
    menus,
    strings: resources.translations,
    themes: new Map(
      [...themes.values()]
        .filter(({ stylesheets }) => stylesheets.length > 0)
        .map(({ name, stylesheets }) => [name, stylesheets]),
    ),
    defaultDocuments: [
      ...configured.map(({ attributes }) => foldCase(attributes.get('value') ?? '')),
      ...USUAL_DEFAULTS,
    ],
    hasShortAddresses: hasFriendlyUrls,
    texts: new Map(files.map(({ path, text }) => [path, text])),
    isPrivate(path) {
      const page = application.files.get(foldCase(path));
      return (
        configuration.privacyOf(path) !== undefined ||
        (page ? guards.of(page) !== undefined : guards.guardsFile(path))
      );
    },
    originalsOf(path) {
      const file = application.files.get(foldCase(path));
      if (file === undefined) return undefined;
      const whole = `${file.text}\n${application.code.behind(file).text}`;
      return { whole, forMembers: guards.membersMarkupOf(file) };
    },
  };
}
