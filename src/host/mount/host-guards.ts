import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type CanActivate, ForbiddenException, type Type } from '@nestjs/common';
import { GUARDS_METADATA } from '@nestjs/common/constants.js';
import type { ModuleRef } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import type { Express, Request } from 'express';
import onHeaders from 'on-headers';
import { isObservable, lastValueFrom } from 'rxjs';
import { type Exchange, GuardRefusal, type PageGuards } from '../../delivery/application-code.js';
import { keepFromSharedCaches, watchHostResponse } from '../../delivery/http/shared-caches.js';
import { type ControlClass, MasterPage, Page } from '../../engine/index.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { methodsOf } from '../../platform/http/own-methods.js';
import { singletonOf } from './injection.js';
import { classesIn, type CodeOptions } from './options.js';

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
    const asked = this.#pass(exchange).then((inContext) => inContext(ask));
    await untilAnswered(response, asked).catch((error: unknown) => {
      throw new GuardRefusal(() => {
        if (!response.headersSent) (request as Request).next?.(error);
      }, error);
    });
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

type Class = Type<object> | (abstract new (...dependencies: never[]) => object);

/** The guards of all pages, and those that classes name with `@UseGuards`. Every refusal is a StartupError. */
export class GuardRegistry {
  readonly ofAllPages: readonly CanActivate[];
  readonly isEmpty: boolean;
  readonly #byClass = new Map<Class, readonly CanActivate[]>();
  readonly #instances = new Map<unknown, CanActivate>();

  constructor(
    options: CodeOptions,
    private readonly modules: ModuleRef,
  ) {
    const { guards = [] } = options;
    if (!Array.isArray(guards)) throw new StartupError('"guards" must be a list of guards.');
    this.ofAllPages = guards.map((guard, index) => this.#instanceOf(guard, `Item ${index + 1} of "guards"`));
    const ofClasses = classesIn(options).flatMap((type) => this.ofClass(type));
    this.isEmpty = this.ofAllPages.length + ofClasses.length === 0;
  }

  /** With those of the classes that it extends. */
  ofClass(type: Class): readonly CanActivate[] {
    let guards = this.#byClass.get(type);
    if (guards === undefined) {
      checkPlacesOfGuards(type);
      guards = guardsOn(type).map((guard) => this.#instanceOf(guard, `A guard of ${type.name}`));
      this.#byClass.set(type, guards);
    }
    return guards;
  }

  #instanceOf(given: unknown, subject: string): CanActivate {
    const made =
      this.#instances.get(given) ?? (isGuardClass(given) ? singletonOf(given, this.modules) : given);
    if (!isGuard(made))
      throw new StartupError(
        `${subject} is not a guard. Give a class or an object with a canActivate method.`,
      );
    this.#instances.set(given, made);
    return made;
  }
}

function isGuardClass(given: unknown): given is Type<object> {
  return typeof given === 'function' && given.prototype !== undefined;
}

function isGuard(value: unknown): value is CanActivate {
  return typeof (value as Partial<CanActivate> | null | undefined)?.canActivate === 'function';
}

function guardsOn(holder: object): unknown[] {
  return (Reflect.getMetadata(GUARDS_METADATA, holder) ?? []) as unknown[];
}

/** A guard that is never asked would leave open what it seems to close. */
function checkPlacesOfGuards(type: Class): void {
  const refuse = (place: string): StartupError =>
    new StartupError(`@UseGuards has no effect on ${place}. Put it on the class of a page or a layout.`);
  const own = type.prototype as object;
  if (!(own instanceof Page || own instanceof MasterPage) && guardsOn(type).length > 0)
    throw refuse(type.name);
  for (let holder: object | null = own; holder !== null; holder = Reflect.getPrototypeOf(holder)) {
    for (const [name, method] of methodsOf(holder))
      if (guardsOn(method).length > 0) throw refuse(`the method ${type.name}.${name}`);
  }
}
