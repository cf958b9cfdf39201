import { route } from '../../core/work/routes.js';
import { SaveChoices } from '../../platform/http/fields.js';
import { Page, PageList } from '../pages/page.schemas.js';
import { StringList, StringQuery, TranslatePage, TranslateStrings } from './language.schemas.js';
import { listStrings, translateStrings } from './strings.js';
import { listTranslations, translatePage } from './translations.js';

export const LANGUAGE_ROUTES = [
  route({
    id: 'listTranslations',
    at: 'GET pages/:id/translations',
    summary: 'List a page and its translations',
    role: 'viewer',
    answer: PageList,
    problems: ['not-found'],
    run: (work, { reference }) => listTranslations(work, reference),
  }),
  route({
    id: 'translatePage',
    at: 'POST pages/:id/translations',
    summary: "Start a translation from a copy of a page's draft",
    role: 'editor',
    status: 201,
    answer: Page,
    ifMatch: 'optional',
    problems: ['unknown-locale', 'locale-taken', 'invalid-path', 'reserved-path', 'path-taken'],
    body: TranslatePage,
    run: (work, { reference, body }) => translatePage(work, reference, body),
  }),
  route({
    id: 'listStrings',
    at: 'GET strings',
    summary: 'List the translatable texts of templates and menus',
    role: 'viewer',
    answer: StringList,
    query: StringQuery,
    run: (work, { query }) => listStrings(work, query),
  }),
  route({
    id: 'translateStrings',
    at: 'POST strings',
    summary: 'Translate some of those texts into one locale',
    description: 'Visitors see the changes at once, as one release, unless you ask for drafts.',
    role: 'editor',
    problems: ['unknown-locale', 'limit-reached', 'held-by-release'],
    query: SaveChoices,
    body: TranslateStrings,
    run: (work, { query, body }) => translateStrings(work, body, query),
  }),
];
