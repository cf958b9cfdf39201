import type { Type as Class } from '@nestjs/common';
import type { z } from 'zod';
import { ChoicesWithoutMove, type CopyName, DeleteQuery, NamedQuery } from '../../platform/http/fields.js';
import { withArticle } from '../items/named-items.js';
import { controllerOf, route } from '../work/routes.js';
import type { Work } from '../work/work.js';
import type { NamedOperations, Naming, UsedType } from './named-operations.js';

export interface NamedRoutes<Type extends UsedType, Content extends object, Input> {
  readonly noun: Capitalize<Type>;
  readonly operations: NamedOperations<Type, Content, object>;
  readonly create: (work: Work, input: Input) => Promise<object>;
  readonly schemas: {
    readonly create: z.ZodType<Input>;
    readonly update: z.ZodType;
    readonly copy: z.ZodType<CopyName>;
    readonly resource: z.ZodType;
    readonly list: z.ZodType;
  };
}

const PUBLISH_PROBLEMS = [
  'not-published',
  'would-break-layouts',
  'content-would-be-unplaced',
  'held-by-release',
  'fix-overlaps',
  'template',
] as const;

/** Components and assets have the same routes, so one controller is made for each. */
export function namedController<Type extends UsedType, Content extends object, Input>({
  noun,
  operations,
  create,
  schemas,
}: NamedRoutes<Type, Content, Input>): Class {
  const { type } = operations;
  const [one, answer, role] = [withArticle(type), schemas.resource, 'designer' as const];
  const sourceProblems = type === 'component' ? (['template'] as const) : [];
  return controllerOf(`${noun}s`, [
    route({
      id: `list${noun}s`,
      at: `GET ${type}s`,
      summary: `List ${type}s by name`,
      role: 'viewer',
      answer: schemas.list,
      query: NamedQuery,
      run: (work, { query }) => operations.list(work, query),
    }),
    route({
      id: `create${noun}`,
      at: `POST ${type}s`,
      summary: `Create ${one}`,
      role,
      status: 201,
      answer,
      problems: ['name-taken', 'not-published', ...sourceProblems],
      body: schemas.create,
      run: (work, { body }) => create(work, body),
    }),
    route({
      id: `read${noun}`,
      at: `GET ${type}s/:name`,
      summary: `Read ${one}'s draft, by name or id`,
      role: 'viewer',
      answer,
      problems: ['not-found'],
      run: (work, { reference }) => operations.read(work, reference),
    }),
    route({
      id: `update${noun}`,
      at: `PATCH ${type}s/:name`,
      summary: `Save a new draft of ${one}`,
      role,
      answer,
      ifMatch: 'required',
      problems: ['name-taken', 'in-use', ...PUBLISH_PROBLEMS],
      body: schemas.update,
      run: (work, { reference, body }) =>
        operations.update(work, reference, body as Partial<Naming> & Partial<Content>),
    }),
    route({
      id: `delete${noun}`,
      at: `DELETE ${type}s/:name`,
      summary: `Delete ${one} that nothing uses`,
      role,
      ifMatch: 'required',
      problems: ['in-use', 'held-by-release'],
      query: DeleteQuery,
      run: (work, { reference, query }) => operations.delete(work, reference, query),
    }),
    route({
      id: `duplicate${noun}`,
      at: `POST ${type}s/:name/duplicate`,
      summary: `Copy ${one}'s draft`,
      role,
      status: 201,
      answer,
      ifMatch: 'optional',
      problems: ['name-taken', ...sourceProblems],
      body: schemas.copy,
      run: (work, { reference, body }) => operations.duplicate(work, reference, body.name),
    }),
    route({
      id: `publish${noun}`,
      at: `POST ${type}s/:name/publish`,
      summary: `Publish ${one}'s draft`,
      role,
      answer,
      ifMatch: 'optional',
      problems: PUBLISH_PROBLEMS,
      body: ChoicesWithoutMove,
      run: (work, { reference, body }) => operations.publish(work, reference, body),
    }),
    route({
      id: `unpublish${noun}`,
      at: `POST ${type}s/:name/unpublish`,
      summary: `Unpublish ${one} that nothing live uses`,
      role,
      answer,
      ifMatch: 'optional',
      problems: ['in-use'],
      run: (work, { reference }) => operations.unpublish(work, reference),
    }),
  ]);
}
