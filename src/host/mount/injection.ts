import { type InjectionToken, Scope, type Type } from '@nestjs/common';
import {
  OPTIONAL_DEPS_METADATA,
  OPTIONAL_PROPERTY_DEPS_METADATA,
  PARAMTYPES_METADATA,
  PROPERTY_DEPS_METADATA,
  SCOPE_OPTIONS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
} from '@nestjs/common/constants.js';
import type { ModuleRef } from '@nestjs/core';
import { StartupError } from '../../platform/database/startup-error.js';
import type { Injected } from './options.js';

/**
 * Finds a class's dependencies once, anywhere in the application, so that a request can make an instance
 * with a plain `new`. Nest's own way of making one is async, and would cost every page a wait.
 */
export function factoryFor<Instance extends object>(
  type: Injected<Instance>,
  modules: ModuleRef,
): () => Instance {
  const read = <Item>(key: string): Item[] => (Reflect.getMetadata(key, type) ?? []) as Item[];
  const tokens: unknown[] = [...(type.inject ?? read(PARAMTYPES_METADATA))];
  for (const { index, param } of read<{ index: number; param: unknown }>(SELF_DECLARED_DEPS_METADATA))
    tokens[index] = param;
  if (tokens.length < type.length) {
    throw new StartupError(
      `${type.name} takes dependencies, but does not say which. Decorate it with @Injectable(), or list them in "static inject".`,
    );
  }
  const optional = [OPTIONAL_DEPS_METADATA, OPTIONAL_PROPERTY_DEPS_METADATA].flatMap(read);
  const dependencies = Array.from(tokens, (token, index) =>
    resolve(modules, token, `parameter ${index + 1} of ${type.name}`, optional.includes(index)),
  );
  const assigned: Record<string, unknown> = {};
  for (const { key, type: token } of read<{ key: string; type: unknown }>(PROPERTY_DEPS_METADATA)) {
    const value = resolve(modules, token, `${type.name}.${key}`, optional.includes(key));
    if (value !== undefined) assigned[key] = value;
  }
  return () => Object.assign(new type(...(dependencies as never[])), assigned);
}

/** The application's own instance of a class, or else a new one. */
export function singletonOf(type: Injected<object>, modules: ModuleRef): unknown {
  const { scope } = (Reflect.getMetadata(SCOPE_OPTIONS_METADATA, type) ?? {}) as { scope?: Scope };
  if (scope === Scope.REQUEST)
    throw new StartupError(
      `${type.name} is request-scoped. Make it a singleton, and read the request from its context.`,
    );
  return resolve(modules, type, 'a guard', true) ?? factoryFor(type, modules)();
}

function resolve(modules: ModuleRef, given: unknown, place: string, isOptional: boolean): unknown {
  const token = ((given as { forwardRef?: () => unknown } | undefined)?.forwardRef?.() ??
    given) as InjectionToken;
  const name = typeof token === 'function' ? token.name : String(token);
  let scope;
  try {
    ({ scope } = modules.introspect(token as Type));
  } catch (error) {
    if (isOptional) return undefined;
    throw new StartupError(`No module provides ${name}, which is ${place}.`, { cause: error });
  }
  if (scope === Scope.DEFAULT) return modules.get(token, { strict: false });
  throw new StartupError(
    `${name}, which is ${place}, is request-scoped or transient. Inject a singleton, and read the request from "this.page.request".`,
  );
}
