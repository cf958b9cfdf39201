import { Body, Controller, Get, Inject, Param, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { type Call, Caller } from '../api/call.js';
import { Operation } from '../api/operation.js';
import { sendHtml } from '../delivery/responses.js';
import { SERVER_OPTIONS, type ServerOptions } from '../settings/server-options.js';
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
    private readonly previews: Previews,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  @Post()
  @Operation({
    summary: 'Make a signed, expiring link to a page under any mix of drafts',
    role: 'viewer',
    status: 201,
    answer: Preview,
    problems: ['not-found'],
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
