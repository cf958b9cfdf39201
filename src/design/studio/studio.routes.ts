import { findNamed } from '../../core/items/named-items.js';
import { schemaName } from '../../core/publishing/data-kind.js';
import { NAMED_TYPES } from '../../core/templates/design.js';
import { route } from '../../core/work/routes.js';
import { Code, LayoutOutline, UsingPageList, UsingPageQuery, Vocabulary } from './studio.schemas.js';
import { codeOf, outlineLayout, pagesUsing, vocabularyOf } from './studio.views.js';

export const STUDIO_ROUTES = [
  route({
    id: 'readVocabulary',
    at: 'GET template-vocabulary',
    summary: 'List the helpers and data that templates may use',
    role: 'viewer',
    answer: Vocabulary,
    run: (work) => Promise.resolve(vocabularyOf(work)),
  }),
  route({
    id: 'readCode',
    at: 'GET code',
    summary: 'List the code-behind classes, custom controls and routes that the application has registered',
    role: 'viewer',
    answer: Code,
    run: (work) => Promise.resolve(codeOf(work)),
  }),
  route({
    id: 'readLayoutOutline',
    at: 'GET layouts/:name/outline',
    summary: "Find the placeholders and content blocks in a layout's draft source",
    role: 'viewer',
    answer: LayoutOutline,
    problems: ['not-found'],
    run: (work, { reference }) => outlineLayout(work, reference),
  }),
  ...NAMED_TYPES.map((type) =>
    route({
      id: `list${schemaName({ noun: type })}Pages`,
      at: `GET ${type}s/:name/pages`,
      summary: `Search the pages whose drafts use the ${type}, at any remove`,
      role: 'viewer',
      answer: UsingPageList,
      problems: ['not-found'],
      query: UsingPageQuery,
      run: async (work, { reference, query }) =>
        pagesUsing(work, (await findNamed(work, type, reference)).id, query),
    }),
  ),
];
