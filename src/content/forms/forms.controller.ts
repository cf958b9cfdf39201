import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { Paging } from '../../platform/http/paging.js';
import { createForm, deleteForm, previewForm, updateForm } from './form.operations.js';
import {
  CreateForm,
  DeleteFormQuery,
  Form,
  FormList,
  FormPreview,
  FormQuery,
  PreviewForm,
  UpdateForm,
} from './form.schemas.js';
import { findForm, listForms, presentForm } from './form.views.js';
import { Mailer } from './mailer.js';

@ApiTags('Forms')
@Controller('api/forms')
export class FormsController {
  constructor(
    private readonly workspace: Workspace,
    private readonly mailer: Mailer,
  ) {}

  @Get()
  @Operation({ summary: 'List forms by name', role: 'viewer', answer: FormList })
  async listForms(@Caller() call: Call, @Query({ schema: FormQuery }) query: Paging): Promise<FormList> {
    const list = await this.workspace.read(call, (work) => listForms(work, query));
    return { ...list, sendsMail: this.mailer.sendsMail };
  }

  @Post()
  @Operation({
    summary: 'Create a form',
    role: 'editor',
    status: 201,
    answer: Form,
    problems: ['name-taken', 'limit-reached', 'not-found'],
  })
  createForm(@Caller() call: Call, @Body({ schema: CreateForm }) body: CreateForm): Promise<Form> {
    return this.workspace.write(call, (work) => createForm(work, body));
  }

  @Post('preview')
  @Operation({ summary: 'Show the HTML of a form that is not saved', role: 'editor', answer: FormPreview })
  previewForm(@Caller() call: Call, @Body({ schema: PreviewForm }) body: PreviewForm): Promise<FormPreview> {
    return this.workspace.read(call, () => Promise.resolve(previewForm(body)));
  }

  @Get(':name')
  @Operation({ summary: 'Read a form', role: 'viewer', answer: Form, problems: ['not-found'] })
  readForm(@Caller() call: Call, @Param('name') name: string): Promise<Form> {
    return this.workspace.read(call, async (work) => presentForm(work, await findForm(work, name)));
  }

  @Patch(':name')
  @Operation({
    summary: 'Change a form',
    description: 'Visitors see the change at once. A form that a template names cannot be renamed.',
    role: 'editor',
    answer: Form,
    ifMatch: 'required',
    problems: ['name-taken', 'in-use'],
  })
  updateForm(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: UpdateForm }) body: UpdateForm,
  ): Promise<Form> {
    return this.workspace.write(call, (work) => updateForm(work, name, body));
  }

  @Delete(':name')
  @Operation({
    summary: 'Delete a form and its submissions',
    description: 'Its fields stay in the audit log.',
    role: 'editor',
    ifMatch: 'required',
    problems: ['in-use', 'has-submissions'],
  })
  deleteForm(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: DeleteFormQuery }) { submissions }: DeleteFormQuery,
  ): Promise<void> {
    return this.workspace.write(call, (work) => deleteForm(work, name, submissions));
  }
}
