import type { CanActivate, Type } from '@nestjs/common';
import { GUARDS_METADATA } from '@nestjs/common/constants.js';
import type { ModuleRef } from '@nestjs/core';
import { MasterPage, Page } from '../../engine/index.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { singletonOf } from './injection.js';
import type { CodeOptions } from './options.js';

type Class = Type<object> | (abstract new (...dependencies: never[]) => object);

/** The guards of all pages, and those that classes name with `@UseGuards`. Every refusal is a StartupError. */
export class GuardRegistry {
  readonly ofAllPages: readonly CanActivate[];
  readonly isEmpty: boolean;
  readonly #byClass = new Map<Class, readonly CanActivate[]>();
  readonly #instances = new Map<unknown, CanActivate>();

  constructor(
    { guards = [], codeBehind = {}, controls = {}, pages = {} }: CodeOptions,
    private readonly modules: ModuleRef,
  ) {
    if (!Array.isArray(guards)) throw new StartupError('"guards" must be a list of guards.');
    this.ofAllPages = guards.map((guard, index) => this.#instanceOf(guard, `Item ${index + 1} of "guards"`));
    const types = [codeBehind, controls, pages].flatMap((group) => Object.values<Class>(group));
    this.isEmpty = [...this.ofAllPages, ...types.flatMap((type) => this.ofClass(type))].length === 0;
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
    for (const [name, { value }] of Object.entries<{ value?: unknown }>(
      Object.getOwnPropertyDescriptors(holder),
    ))
      if (name !== 'constructor' && typeof value === 'function' && guardsOn(value).length > 0)
        throw refuse(`the method ${type.name}.${name}`);
  }
}
