import { Body, Controller, Delete, Get, Param, Patch, Post, Query, type Type as Class } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation, type OperationSpec } from '../../platform/http/operation.js';
import type { Work } from './work.js';
import { Workspace } from './workspace.js';

const METHODS = { GET: Get, POST: Post, PATCH: Patch, DELETE: Delete };

/** What a call gives a route. `reference` is the path's `:name` or `:id`, and `number` its `:number`. */
interface Input<QueryFields, BodyFields> {
  readonly reference: string;
  /** The name of something inside that item: the path's `:placeholder`, `:field` or `:property`. */
  readonly part: string;
  readonly number: number;
  readonly query: QueryFields;
  readonly body: BodyFields;
}

/** One operation in one transaction: a read for GET, and otherwise a write. */
export interface Route<QueryFields = never, BodyFields = never> extends OperationSpec {
  /** Its operationId. */
  readonly id: string;
  /** Below /api, such as "GET menus/:name". */
  readonly at: `${keyof typeof METHODS} ${string}`;
  readonly query?: z.ZodType<QueryFields>;
  readonly body?: z.ZodType<BodyFields>;
  readonly number?: z.ZodType<number>;
  /** Runs first, outside the transaction. */
  before?(workspace: Workspace, call: Call): Promise<void>;
  run(work: Work, input: Input<QueryFields, BodyFields>): Promise<unknown>;
}

export type AnyRoute = Route<unknown, unknown>;

/** Gives `run` the types of the route's schemas. */
export function route<QueryFields, BodyFields>(spec: Route<QueryFields, BodyFields>): AnyRoute {
  return spec;
}

/** A controller whose routes are given as data, so that each kind of item gets its own from the table of kinds. */
export function controllerOf(tag: string, routes: readonly AnyRoute[]): Class {
  @ApiTags(tag)
  @Controller('api')
  class RoutesController {
    constructor(readonly workspace: Workspace) {}
  }
  for (const spec of routes) addRoute(RoutesController.prototype, spec);
  return RoutesController;
}

function addRoute(prototype: { readonly workspace: Workspace }, spec: AnyRoute): void {
  const [method, path] = spec.at.split(' ') as [keyof typeof METHODS, string];
  const reference = /:(name|id)\b/.exec(path)?.[1];
  const part = /:(placeholder|field|property)\b/.exec(path)?.[1];
  const parameters = Object.entries({
    reference: reference && Param(reference),
    part: part && Param(part),
    number: spec.number && Param('number', { schema: spec.number }),
    query: spec.query && Query({ schema: spec.query }),
    body: spec.body && Body({ schema: spec.body }),
  }).filter((entry): entry is [string, ParameterDecorator] => typeof entry[1] === 'function');

  const descriptor = {
    async value(this: typeof prototype, call: Call, ...values: unknown[]): Promise<unknown> {
      await spec.before?.(this.workspace, call);
      const input = Object.fromEntries(parameters.map(([name], index) => [name, values[index]]));
      const run = (work: Work): Promise<unknown> =>
        spec.run(work, input as unknown as Input<unknown, unknown>);
      return method === 'GET' ? this.workspace.read(call, run) : this.workspace.write(call, run);
    },
  };
  Object.defineProperty(descriptor.value, 'name', { value: spec.id });
  Object.defineProperty(prototype, spec.id, descriptor);
  // What the compiler emits for a decorated method, and what the OpenAPI document takes the parameters' types from.
  const types = parameters.map(
    ([name]) => ({ reference: String, part: String, number: Number })[name] ?? Object,
  );
  Reflect.defineMetadata('design:paramtypes', [Object, ...types], prototype, spec.id);
  [Caller(), ...parameters.map(([, decorator]) => decorator)].forEach((decorator, index) => {
    decorator(prototype, spec.id, index);
  });
  for (const decorator of [ApiOperation({ operationId: spec.id }), Operation(spec), METHODS[method](path)])
    decorator(prototype, spec.id, descriptor);
}
