import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { REVALIDATE } from '../../delivery/http/answer.js';
import { Operation } from '../../platform/http/operation.js';
import { PublicPage, PublicPageQuery, PublicSearchQuery, SearchResults } from './headless.schemas.js';
import { PublicReader } from './public-reader.js';

/** Any origin may read these: they need no credentials, and use none. */
const PUBLIC_HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
  'Cache-Control': REVALIDATE,
};

@ApiTags('Public')
@Controller('api/public')
export class HeadlessController {
  constructor(private readonly reader: PublicReader) {}

  @Get('page')
  @Operation({
    summary: "Read a published page, with each placeholder's blocks and HTML",
    role: 'anyone',
    perSite: false,
    answer: PublicPage,
    problems: ['not-found', 'site-not-found', 'invalid-path'],
  })
  readPublicPage(
    @Query({ schema: PublicPageQuery }) query: PublicPageQuery,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<PublicPage> {
    response.set(PUBLIC_HEADERS);
    return this.reader.page(request.headers.host, query);
  }

  @Get('search')
  @Operation({
    summary: 'Search the published pages',
    role: 'anyone',
    perSite: false,
    answer: SearchResults,
    problems: ['site-not-found'],
  })
  searchPublicPages(
    @Query({ schema: PublicSearchQuery }) query: PublicSearchQuery,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SearchResults> {
    response.set(PUBLIC_HEADERS);
    return this.reader.search(request.headers.host, query);
  }
}
