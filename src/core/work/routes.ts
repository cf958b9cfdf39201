import {
  Body,
  Controller,
  Delete,
  Get,
  Inject,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Res,
  type Type as Class,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { z } from 'zod';
import { Database } from '../../platform/database/database.js';
import { type Call, callOf } from '../../platform/http/call.js';
import { Operation, type OperationSpec } from '../../platform/http/operation.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import type { Work } from './work.js';
import { Workspace } from './workspace.js';

const METHODS = { GET: Get, POST: Post, PUT: Put, PATCH: Patch, DELETE: Delete };

interface Services {
  readonly workspace: Workspace;
  readonly database: Database;
  readonly options: ServerOptions;
  /** Any other provider of the application. */
  readonly service: <Service>(type: Class<Service>) => Service;
}

export interface Context extends Services {
  /** A route that needs no credentials has none. */
  readonly call: Call;
}

/** What a call gives a route. */
interface Input<QueryFields, BodyFields> extends Context {
  /** The path's first parameter, such as `:name` or `:id`. */
  readonly reference: string;
  /** Its second, which names something inside that item. */
  readonly part: string;
  /** Its `:number`. */
  readonly number: number;
  readonly query: QueryFields;
  readonly body: BodyFields;
  readonly request: Request;
  readonly response: Response;
}

export interface RouteSpec<QueryFields = never, BodyFields = never> extends OperationSpec {
  /** Its operationId. */
  readonly id: string;
  /** Below /api, such as "GET menus/:name". */
  readonly at: `${keyof typeof METHODS} ${string}`;
  readonly query?: z.ZodType<QueryFields>;
  readonly body?: z.ZodType<BodyFields>;
  readonly number?: z.ZodType<number>;
  readonly decorators?: readonly MethodDecorator[];
  /** It writes the response, and what it returns is not sent. */
  readonly sendsItself?: boolean;
}

/** `run` is one operation in one transaction: a read for GET, and otherwise a write. `handle` opens its own, if any. */
export type RouteAction<QueryFields, BodyFields> =
  | { run(work: Work, input: Input<QueryFields, BodyFields>): Promise<unknown> }
  | { handle(input: Input<QueryFields, BodyFields>): Promise<unknown> };

export type AnyRoute = RouteSpec<unknown, unknown> & RouteAction<unknown, unknown>;

/** Gives `run` and `handle` the types of the route's schemas. */
export function route<QueryFields, BodyFields>(
  spec: RouteSpec<QueryFields, BodyFields> & RouteAction<QueryFields, BodyFields>,
): AnyRoute {
  return spec;
}

/** A controller whose routes are given as data, so that each kind of item gets its own from the table of kinds. */
export function controllerOf(tag: string, routes: readonly AnyRoute[]): Class {
  @ApiTags(tag)
  @Controller('api')
  class RoutesController implements Services {
    constructor(
      readonly workspace: Workspace,
      readonly database: Database,
      @Inject(SERVER_OPTIONS) readonly options: ServerOptions,
      private readonly modules: ModuleRef,
    ) {}

    readonly service: Services['service'] = (type) => this.modules.get(type, { strict: false });
  }
  for (const spec of routes) addRoute(RoutesController.prototype, spec);
  return RoutesController;
}

function addRoute(prototype: Services, spec: AnyRoute): void {
  const [method, path] = spec.at.split(' ') as [keyof typeof METHODS, string];
  const [reference, part] = path.match(/(?<=:)(?!number\b)\w+/g) ?? [];
  const parameters = Object.entries({
    response: Res({ passthrough: spec.sendsItself !== true }),
    reference: reference && Param(reference),
    part: part && Param(part),
    number: spec.number && Param('number', { schema: spec.number }),
    query: spec.query && Query({ schema: spec.query }),
    body: spec.body && Body({ schema: spec.body }),
  }).filter((entry): entry is [string, ParameterDecorator] => typeof entry[1] === 'function');

  function answer(this: Services, ...values: unknown[]): Promise<unknown> {
    const given = Object.fromEntries(parameters.map(([name], index) => [name, values[index]]));
    const request = (given.response as Response).req;
    const call = spec.role === 'anyone' ? undefined : callOf(request);
    const input = { ...this, ...given, call, request } as Input<unknown, unknown>;
    if ('handle' in spec) return spec.handle(input);
    return this.workspace[method === 'GET' ? 'read' : 'write'](input.call, (work) => spec.run(work, input));
  }
  const descriptor = { value: Object.defineProperty(answer, 'name', { value: spec.id }) };
  Object.defineProperty(prototype, spec.id, descriptor);
  // What the compiler emits for a decorated method, and what the OpenAPI document takes the parameters' types from.
  const types = parameters.map(
    ([name]) => ({ reference: String, part: String, number: Number })[name] ?? Object,
  );
  Reflect.defineMetadata('design:paramtypes', types, prototype, spec.id);
  for (const [index, [, decorator]] of parameters.entries()) decorator(prototype, spec.id, index);
  const described = [ApiOperation({ operationId: spec.id }), Operation(spec), ...(spec.decorators ?? [])];
  for (const decorator of [...described, METHODS[method](path)]) decorator(prototype, spec.id, descriptor);
}
