import { type ArgumentMetadata, Injectable, type PipeTransform } from '@nestjs/common';
import { z } from 'zod';
import { nearestName, withSuggestion } from '../../engine/index.js';
import { Problem } from './problem.js';

const MOST_REPORTED = 20;

interface FieldError {
  field: string;
  message: string;
}

/**
 * Validates each parameter that has a schema. Nest's own pipe silently drops keys named "constructor" and
 * "prototype", which here can be a placeholder's name, and so would lose its content.
 */
@Injectable()
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, { schema }: ArgumentMetadata): unknown {
    return schema instanceof z.ZodType ? parseInput(schema, value) : value;
  }
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const errors = result.error.issues.slice(0, MOST_REPORTED).flatMap((issue) => toFieldErrors(issue, []));
  const detail = errors
    .slice(0, 3)
    .map(({ field, message }) => (field === '' ? message : `"${field}": ${message}`));
  throw Problem.of('invalid-request', detail.join(' '), { field: errors[0]?.field, errors });
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type' && issue.input === undefined) return 'This is required.';
  if (issue.code !== 'unrecognized_keys') return undefined;
  const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
  const key = (issue.keys[0] ?? '').slice(0, 100).toWellFormed();
  return withSuggestion(`There is no field "${key}" here.`, nearestName(key, known));
}

function toFieldErrors(issue: z.core.$ZodIssue, outer: readonly PropertyKey[]): FieldError[] {
  const path = [...outer, ...issue.path];
  // Of a union's alternatives, the one whose type matched is the one that was meant.
  const alternatives =
    issue.code === 'invalid_union' ? issue.errors : issue.code === 'invalid_key' ? [issue.issues] : [];
  const meant = alternatives.find((issues) =>
    issues.some(({ code, path }) => code !== 'invalid_type' || path.length > 0),
  );
  if (meant !== undefined)
    return meant.slice(0, MOST_REPORTED).flatMap((inner) => toFieldErrors(inner, path));
  const field = path.map(String).join('.').slice(0, 200).toWellFormed();
  return [{ field, message: issue.message.replace(/(?<![.?])$/, '.') }];
}
