import {
  type CallHandler,
  type ExecutionContext,
  ForbiddenException,
  HttpException,
  Injectable,
  type NestInterceptor,
  PreconditionFailedException,
  StreamableFile,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import { mergeMap, type Observable, type ObservableInput, of } from 'rxjs';
import { normalisePath } from '../../core/site/paths.js';
import { GuardRefusal } from '../../delivery/application-code.js';
import type { Answer } from '../../delivery/http/answer.js';
import { evaluateConditions } from '../../delivery/http/preconditions.js';
import { parseTarget, pathUnder } from '../../delivery/http/request-target.js';
import { joinHostHeaders, keepFromSharedCaches } from '../../delivery/http/shared-caches.js';
import type { PublishedSite } from '../../delivery/memory/published-sites.js';
import { unstoredPageData } from '../../delivery/rendering/prepared-pages.js';
import { parsedFormPost } from '../../delivery/visitors/form-post.js';
import { DEFAULT_PAGE_OPTIONS, Page, type PageDefinition, RefusedRequest } from '../../engine/index.js';
import { slicesOf } from '../../platform/http/slow-clients/send-body.js';
import { postOf } from './front-door.js';
import { Mount } from './mount.js';
import { CONTENT, TemplateResult } from './template-result.js';
import { layoutUseOf } from './uses-layout.js';

/** Turns a TemplateResult into a page. Whatever else a route returns passes through. */
@Injectable()
export class TemplateResultInterceptor implements NestInterceptor {
  constructor(private readonly mount: Mount) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() !== 'http') return next.handle();
    const show = (result: unknown): ObservableInput<unknown> =>
      result instanceof TemplateResult ? this.#show(result, context) : of(result);
    return next.handle().pipe(mergeMap(show));
  }

  async #show(result: TemplateResult, context: ExecutionContext): Promise<StreamableFile> {
    const response = context.switchToHttp().getResponse<Response>();
    const { answer, isPersonal } = await this.#answer(result, context).catch(throwAsNestDoes);
    const conditional =
      answer.status === 200 ? evaluateConditions(response.req, answer.headers.etag) : undefined;
    if (conditional?.status === 412) throw new PreconditionFailedException();
    addHeaders(response, answer, isPersonal);
    response.status(conditional?.status ?? answer.status);
    return new StreamableFile(slicesOf(response, answer.body));
  }

  async #answer(
    result: TemplateResult,
    context: ExecutionContext,
  ): Promise<{ answer: Answer; isPersonal: boolean }> {
    const { view, runner } = this.mount.cms.delivery;
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    const { statusCode } = response;
    const target = parseTarget(request.originalUrl);
    const site = view.sites.forHost(request.headers.host);
    const rawPath = pathUnder(this.mount.basePath, target.rawPath) ?? target.rawPath;
    const normal = normalisePath(rawPath);
    const { path, key } = 'problem' in normal ? { path: rawPath, key: rawPath } : normal;
    const declared = layoutUseOf(context.getHandler())?.placeholders;
    const definition = { ...define(result, path, site), declared };
    // Nest's default for a POST is 201, which a page is not.
    const { status = statusCode === 201 ? 200 : statusCode } = result.options;
    const job = { definition, site, key, status };
    const post = postOf(request) ?? parsedFormPost(request);
    const arrival = { request, response, target };
    if (post !== undefined) return { answer: await runner.receive(job, arrival, post), isPersonal: true };
    const { answer, rendered } = await runner.run(job, arrival);
    return { answer, isPersonal: rendered.dependsOnVisitor || 'set-cookie' in answer.headers };
  }
}

/** So that the application's own filters answer a refusal. */
function throwAsNestDoes(error: unknown): never {
  if (error instanceof GuardRefusal)
    throw error.cause instanceof Error ? error.cause : new ForbiddenException();
  if (error instanceof RefusedRequest) throw new HttpException(error.message, error.status, { cause: error });
  throw error;
}

/** The controller's own caching headers stand, unless the page has turned out to be one visitor's. */
function addHeaders(response: Response, answer: Answer, isPersonal: boolean): void {
  const { 'cache-control': usual, ...headers } = joinHostHeaders(response, answer);
  response.set({ ...headers, 'cache-control': response.get('cache-control') ?? usual });
  if (isPersonal) keepFromSharedCaches(response);
}

function define(result: TemplateResult, path: string, site: PublishedSite): PageDefinition {
  const { options } = result;
  const blank = unstoredPageData(path, site);
  const { title = '', description = '', locale = blank.locale } = options;
  const chosen = Object.entries(options).filter(
    ([key, value]) => key in DEFAULT_PAGE_OPTIONS && value !== undefined,
  );
  return {
    data: { ...blank, title, description, locale },
    layout: result.masterName,
    pageClass: options.page ?? Page,
    viewData: options.data,
    options: Object.fromEntries(chosen),
    contents: result[CONTENT](),
  };
}
