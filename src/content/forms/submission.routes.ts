import { ApiResponse } from '@nestjs/swagger';
import { route } from '../../core/work/routes.js';
import { listOf } from '../../platform/http/paging.js';
import { sendPieces } from '../../platform/http/slow-clients/send-body.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { Log } from '../../platform/logging/log.js';
import { csvOf, planExport } from './csv-export.js';
import { ExportQuery, Submission, SubmissionQuery } from './form.schemas.js';
import { Mailer } from './mailer.js';
import { deleteSubmission, listSubmissions, mailAgain } from './submissions.js';

/** Submissions hold personal data, so viewers cannot even read them. */
const role = 'editor';

export const SUBMISSION_ROUTES = [
  route({
    id: 'listFormSubmissions',
    at: 'GET forms/:name/submissions',
    summary: "List a form's submissions, newest first",
    role,
    answer: listOf(Submission),
    problems: ['not-found'],
    query: SubmissionQuery,
    run: (work, { reference, query }) => listSubmissions(work, reference, query),
  }),
  route({
    id: 'exportFormSubmissions',
    at: 'GET forms/:name/submissions.csv',
    summary: "Export a form's submissions, oldest first",
    description: 'A cell that a spreadsheet would run or convert starts with an apostrophe.',
    role,
    status: 200,
    problems: ['not-found'],
    query: ExportQuery,
    sendsItself: true,
    decorators: [ApiResponse({ status: 200, content: { 'text/csv': { schema: { type: 'string' } } } })],
    async handle({ call, reference, query: { separator }, response, workspace, database, service }) {
      const plan = await workspace.read(call, (work) => planExport(work, reference));
      response.attachment(`${plan.name}.csv`).set('Cache-Control', 'private, no-store');
      await sendPieces(response, csvOf(database.client, plan, separator)).catch((error: unknown) => {
        service(Log).write('warn', 'An export did not finish', { formId: plan.formId, err: error });
      });
    },
  }),
  route({
    id: 'deleteFormSubmission',
    at: 'DELETE forms/:name/submissions/:id',
    summary: 'Delete a submission, with its mail and webhook deliveries',
    role,
    problems: ['not-found'],
    run: (work, { reference, part }) => deleteSubmission(work, reference, part),
  }),
  route({
    id: 'resendFormSubmission',
    at: 'POST forms/:name/submissions/:id/resend',
    summary: 'Mail a submission again',
    description: 'It goes to the recipients that the form has now, and is retried for another day.',
    role,
    answer: Submission,
    problems: ['not-found', 'wrong-state'],
    async handle({ call, reference, part, workspace, service }) {
      const mailer = service(Mailer);
      const submission = await workspace.write(call, (work) => mailAgain(work, reference, part, mailer));
      service(JobRunner).wake();
      return submission;
    },
  }),
];
