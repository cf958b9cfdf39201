// A site in which every part of a page says which release it belongs to.
import { Timeline } from './timeline.js';

const RELEASED_PAGES = 4;
const EDITED_PAGES = 8;
const FILLER = '<p>The ferry leaves the north pier every hour.</p>'.repeat(40);

export const DRAFT_MARK = 'never-published';
export const FORM_PATH = '/contact';

const TEMPLATES = [
  {
    type: 'component',
    name: 'menu',
    sourceWith: (mark) => `<nav>${mark} {{#each (menu under="/released")}}{{label}} {{/each}}</nav>`,
  },
  {
    type: 'layout',
    name: 'root',
    sourceWith: (mark) => `<!doctype html><body>${mark} {{component "menu"}}{{placeholder "body"}}</body>`,
  },
  {
    type: 'layout',
    name: 'nested',
    parent: 'root',
    sourceWith: (mark) => `{{#content "body"}}<main>${mark} {{placeholder "main"}}</main>{{/content}}`,
  },
];

/** A mark from each template, and the title of each released page in the menu. */
export const MARKS_AROUND_A_PAGE = TEMPLATES.length + RELEASED_PAGES;

export const generationMark = (number) => `generation-${number}.`;
export const editMark = (number) => `edit-${number}.`;
export const marksIn = (html) => ({
  generations: html.match(/generation-\d+\./g) ?? [],
  edit: /edit-\d+\./.exec(html)?.[0],
});

export const contentsWith = (mark) => ({ contents: { main: `<p>${mark}</p>${FILLER}` } });
export const newPage = (path, fields) => ({
  path,
  title: 'Page',
  layout: 'nested',
  publish: true,
  ...fields,
});

/** `released` are the items that go live together. Each of the `edited` pages is published alone. */
export async function createSite(api) {
  const first = generationMark(0);
  const site = { generations: new Timeline(first), released: [], edited: [], pages: [] };
  const addPage = async (path, fields, more) => {
    const { id } = await api('POST', '/api/pages', newPage(path, fields));
    const page = { type: 'page', id, path, ...more };
    site.pages.push(page);
    return page;
  };

  for (const { type, sourceWith, ...names } of TEMPLATES) {
    const fieldsWith = (mark) => ({ source: sourceWith(mark) });
    const { id } = await api('POST', `/api/${type}s`, { ...names, ...fieldsWith(first), publish: true });
    site.released.push({ type, id, fieldsWith });
  }
  await addPage('/released');
  for (let number = 0; number < RELEASED_PAGES; number++) {
    const fieldsWith = (mark) => ({ title: mark, ...contentsWith(mark) });
    site.released.push(await addPage(`/released/${number}`, fieldsWith(first), { fieldsWith }));
  }
  for (let number = 0; number < EDITED_PAGES; number++) {
    const more = { fieldsWith: contentsWith, edits: new Timeline(editMark(0)) };
    site.edited.push(await addPage(`/edited/${number}`, contentsWith(editMark(0)), more));
  }
  const fields = [{ type: 'text', label: 'Message' }];
  site.form = await api('POST', '/api/forms', { name: 'Contact', fields, rateLimit: 10_000 });
  await addPage(FORM_PATH, { contents: { main: [{ type: 'form', form: site.form.id }] } });
  return site;
}
