import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { DataQuery, listData } from '../../core/publishing/data-routes.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { listOf } from '../../platform/http/paging.js';
import { formKind } from './form.kind.js';
import { deleteForm, previewForm } from './form.operations.js';
import { DeleteFormQuery, FormPreview, PreviewForm } from './form.schemas.js';
import { Mailer } from './mailer.js';

const FormList = listOf(formKind.resourceSchema).extend({
  sendsMail: z.boolean().describe('Whether the server has MASTERPAGE_SMTP_URL.'),
});

/** The routes in which forms differ from other kinds. */
@ApiTags('Forms')
@Controller('api/forms')
export class FormsController {
  constructor(
    private readonly workspace: Workspace,
    private readonly mailer: Mailer,
  ) {}

  @Get()
  @Operation({ summary: 'List forms by name', role: 'viewer', answer: FormList })
  async listForms(@Caller() call: Call, @Query({ schema: DataQuery }) query: DataQuery): Promise<object> {
    const list = await this.workspace.read(call, (work) => listData(work, formKind, query));
    return { ...list, sendsMail: this.mailer.sendsMail };
  }

  @Post('preview')
  @Operation({ summary: 'Show the HTML of a form that is not saved', role: 'editor', answer: FormPreview })
  previewForm(@Caller() call: Call, @Body({ schema: PreviewForm }) body: PreviewForm): Promise<FormPreview> {
    return this.workspace.read(call, () => Promise.resolve(previewForm(body)));
  }

  @Delete(':name')
  @Operation({
    summary: 'Move a form to the trash, and delete its submissions for good',
    role: 'editor',
    ifMatch: 'required',
    problems: ['in-use', 'has-submissions', 'held-by-release'],
  })
  deleteForm(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: DeleteFormQuery }) query: DeleteFormQuery,
  ): Promise<void> {
    return this.workspace.write(call, (work) => deleteForm(work, name, query));
  }
}
