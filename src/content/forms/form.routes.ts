import { z } from 'zod';
import { DataQuery, itemRoute, listData } from '../../core/publishing/item-routes.js';
import { route } from '../../core/work/routes.js';
import { listOf } from '../../platform/http/paging.js';
import { formKind } from './form.kind.js';
import { deleteForm, previewForm } from './form.operations.js';
import { DeleteFormQuery, FormPreview, PreviewForm } from './form.schemas.js';
import { Mailer } from './mailer.js';

const FormList = listOf(formKind.resourceSchema).extend({
  sendsMail: z.boolean().describe('Whether the server has MASTERPAGE_SMTP_URL.'),
});

/** The routes in which forms differ from other kinds. */
export const FORM_ROUTES = [
  itemRoute(formKind, 'list', {
    answer: FormList,
    query: DataQuery,
    async handle({ call, query, workspace, service }) {
      const list = await workspace.read(call, (work) => listData(work, formKind, query));
      return { ...list, sendsMail: service(Mailer).sendsMail };
    },
  }),
  route({
    id: 'previewForm',
    at: 'POST forms/preview',
    summary: 'Show the HTML of a form that is not saved',
    role: 'editor',
    answer: FormPreview,
    body: PreviewForm,
    handle: ({ call, body, workspace }) => workspace.read(call, () => Promise.resolve(previewForm(body))),
  }),
  itemRoute(formKind, 'delete', {
    summary: 'Move a form to the trash, and delete its submissions for good',
    problems: ['has-submissions'],
    query: DeleteFormQuery,
    run: (work, { reference, query }) => deleteForm(work, reference, query),
  }),
];
