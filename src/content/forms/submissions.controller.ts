import { Controller, Delete, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Workspace } from '../../core/work/workspace.js';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { sendPieces } from '../../platform/http/slow-clients/send-body.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { Log } from '../../platform/logging/log.js';
import { csvOf, planExport } from './csv-export.js';
import { ExportQuery, Submission, SubmissionList, SubmissionQuery } from './form.schemas.js';
import { Mailer } from './mailer.js';
import { deleteSubmission, listSubmissions, mailAgain } from './submissions.js';

/** Submissions hold personal data, so viewers cannot even read them. */
const role = 'editor';

@ApiTags('Forms')
@Controller('api/forms/:name')
export class SubmissionsController {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly mailer: Mailer,
    private readonly jobs: JobRunner,
    private readonly log: Log,
  ) {}

  @Get('submissions')
  @Operation({
    summary: "List a form's submissions, newest first",
    role,
    answer: SubmissionList,
    problems: ['not-found'],
  })
  listFormSubmissions(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: SubmissionQuery }) query: SubmissionQuery,
  ): Promise<List<Submission>> {
    return this.workspace.read(call, (work) => listSubmissions(work, name, query));
  }

  @Get('submissions.csv')
  @ApiResponse({ status: 200, content: { 'text/csv': { schema: { type: 'string' } } } })
  @Operation({
    summary: "Export a form's submissions, oldest first",
    description: 'A cell that a spreadsheet would run or convert starts with an apostrophe.',
    role,
    status: 200,
    problems: ['not-found'],
  })
  async exportFormSubmissions(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: ExportQuery }) { separator }: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const plan = await this.workspace.read(call, (work) => planExport(work, name));
    response.attachment(`${plan.name}.csv`).set('Cache-Control', 'private, no-store');
    await sendPieces(response, csvOf(this.database.client, plan, separator)).catch((error: unknown) => {
      this.log.write('warn', 'An export did not finish', { formId: plan.formId, err: error });
    });
  }

  @Delete('submissions/:id')
  @Operation({
    summary: 'Delete a submission, with its mail and webhook deliveries',
    role,
    problems: ['not-found'],
  })
  deleteFormSubmission(
    @Caller() call: Call,
    @Param('name') name: string,
    @Param('id') id: string,
  ): Promise<void> {
    return this.workspace.write(call, (work) => deleteSubmission(work, name, id));
  }

  @Post('submissions/:id/resend')
  @Operation({
    summary: 'Mail a submission again',
    description: 'It goes to the recipients that the form has now, and is retried for another day.',
    role,
    answer: Submission,
    problems: ['not-found', 'wrong-state'],
  })
  async resendFormSubmission(
    @Caller() call: Call,
    @Param('name') name: string,
    @Param('id') id: string,
  ): Promise<Submission> {
    const submission = await this.workspace.write(call, (work) =>
      mailAgain(work, name, id, (...mail) => this.mailer.queue(work.db, ...mail)),
    );
    this.jobs.wake();
    return submission;
  }
}
