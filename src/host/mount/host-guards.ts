import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type CanActivate, ForbiddenException } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import type { Express, Request } from 'express';
import onHeaders from 'on-headers';
import { isObservable, lastValueFrom } from 'rxjs';
import { type Exchange, GuardRefusal, type PageGuards } from '../../delivery/application-code.js';
import { keepFromSharedCaches, watchHostResponse } from '../../delivery/http/shared-caches.js';
import type { ControlClass, Page } from '../../engine/index.js';
import type { GuardRegistry } from './guard-registry.js';

/** Calls back in the async context that the application's middleware has set up. */
type InContext = (ask: () => Promise<void>) => Promise<void>;

/** Asks the application's guards about a request for a page, as Nest does about one for a route. */
export class HostGuards implements PageGuards {
  readonly coverAll: boolean;
  readonly #passes = new WeakMap<IncomingMessage, Promise<InContext>>();
  readonly #inMiddleware = new WeakMap<IncomingMessage, (inContext: InContext) => void>();

  constructor(
    private readonly registry: GuardRegistry,
    private readonly express: Express,
  ) {
    this.coverAll = registry.ofAllPages.length > 0;
  }

  askAll(exchange: Exchange, pageClass: ControlClass<Page>): Promise<void> {
    return this.#ask(this.registry.ofAllPages, exchange, pageClass);
  }

  askOwn(exchange: Exchange, type: ControlClass<object>): Promise<void> | undefined {
    const guards = this.registry.ofClass(type);
    return guards.length === 0 ? undefined : this.#ask(guards, exchange, type);
  }

  /** Call it where the application's middleware ends. Says whether the request was sent there for the guards. */
  takeBack(request: IncomingMessage): boolean {
    this.#inMiddleware.get(request)?.(AsyncResource.bind((ask) => ask()));
    return this.#inMiddleware.delete(request);
  }

  async #ask(guards: readonly CanActivate[], exchange: Exchange, type: ControlClass<object>): Promise<void> {
    const { request, response } = exchange;
    const ask = async (): Promise<void> => {
      // The class is the handler too, so that a Reflector finds its metadata under either.
      const context = new ExecutionContextHost([request, response, (request as Request).next], type, type);
      for (const guard of guards) {
        const answer = await guard.canActivate(context);
        const admits = isObservable(answer) ? await lastValueFrom(answer, { defaultValue: false }) : answer;
        if (response.headersSent) return;
        if (!admits) throw new ForbiddenException('Forbidden resource');
      }
    };
    try {
      await untilAnswered(
        response,
        this.#pass(exchange).then((inContext) => inContext(ask)),
      );
    } catch (error) {
      throw new GuardRefusal(() => {
        if (!response.headersSent) (request as Request).next?.(error);
      }, error);
    }
    if (response.headersSent || response.destroyed) throw new GuardRefusal(() => undefined);
  }

  /** Takes a request through the middleware once. One that came by way of the application has been through it. */
  #pass({ request, response, url }: Exchange): Promise<InContext> {
    let pass = this.#passes.get(request);
    if (pass !== undefined) return pass;
    onHeaders(response, () => {
      keepFromSharedCaches(response);
    });
    watchHostResponse(response);
    pass = new Promise((resolve) => {
      if ((request as Partial<Request>).app === this.express) resolve((ask) => ask());
      else {
        this.#inMiddleware.set(request, resolve);
        this.express(Object.assign(request, { url }), response);
      }
    });
    this.#passes.set(request, pass);
    return pass;
  }
}

/** Middleware that answers by itself never calls back. */
function untilAnswered(response: ServerResponse, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    response.once('finish', resolve).once('close', resolve);
    void work.then(resolve, reject).finally(() => response.off('finish', resolve).off('close', resolve));
  });
}
