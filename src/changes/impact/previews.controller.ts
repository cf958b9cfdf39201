import { Body, Controller, Delete, Get, Inject, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Workspace } from '../../core/work/workspace.js';
import { sendHtml } from '../../delivery/http/responses.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { listLinks, type PreviewLink, PreviewLinkList, PreviewLinkQuery } from '../previews/shared-links.js';
import { CreatePreview, Preview } from './impact.schemas.js';
import { Previews } from './previews.js';

const PREVIEW_HEADERS = {
  'Cache-Control': 'private, no-store',
  'X-Robots-Tag': 'noindex, nofollow',
  // The address is the secret.
  'Referrer-Policy': 'no-referrer',
  // A draft's scripts get an origin of their own, away from the admin's cookies.
  'Content-Security-Policy': 'sandbox allow-scripts allow-forms allow-popups',
};

@ApiTags('Impact')
@Controller('api/previews')
export class PreviewsController {
  constructor(
    private readonly workspace: Workspace,
    private readonly previews: Previews,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  @Get()
  @Operation({
    summary: 'List the preview links that still work, newest first',
    description: 'Their addresses are given only once, to whoever makes them.',
    role: 'viewer',
    answer: PreviewLinkList,
  })
  listPreviews(
    @Caller() call: Call,
    @Query({ schema: PreviewLinkQuery }) query: PreviewLinkQuery,
  ): Promise<List<PreviewLink>> {
    return this.workspace.read(call, (work) => listLinks(work, query));
  }

  @Post()
  @Operation({
    summary: 'Make an expiring link to a page under any mix of drafts',
    role: 'viewer',
    status: 201,
    answer: Preview,
    problems: ['not-found', 'limit-reached'],
  })
  createPreview(
    @Caller() call: Call,
    @Req() request: Request,
    @Body({ schema: CreatePreview }) body: CreatePreview,
  ): Promise<Preview> {
    return this.previews.createLink(
      call,
      this.options.adminOrigin ?? `${request.protocol}://${request.host}`,
      body,
    );
  }

  @Delete(':id')
  @Operation({
    summary: 'Revoke a preview link, and the addresses of its files',
    description: "One of your own. An editor may revoke anybody's.",
    role: 'viewer',
    problems: ['not-found', 'forbidden'],
  })
  revokePreview(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.previews.revoke(call, id);
  }

  /** Where delivery sends a request that carries a preview token. */
  @Get(':token')
  @ApiExcludeEndpoint()
  @Operation({ summary: 'Show a preview', role: 'anyone', perSite: false })
  async showPreview(
    @Param('token') token: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { status, body } = await this.previews.show(token, request.host);
    // A browser will not open a sandboxed document that has an opener policy.
    response.removeHeader('Cross-Origin-Opener-Policy');
    sendHtml(response, status, body, PREVIEW_HEADERS);
  }
}
