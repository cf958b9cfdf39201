import { RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { type DiscoveryService, MetadataScanner } from '@nestjs/core';
import { posix } from 'node:path';
import { LEAST_ROLE } from '../../platform/http/operation.js';

export interface Route {
  readonly method: string;
  /** In Express's syntax. */
  readonly path: string;
}

/** The routes whose `@Operation` has the role `anyone`. */
export function findOpenRoutes(discovery: DiscoveryService): Route[] {
  const scanner = new MetadataScanner();
  return discovery.getControllers().flatMap(({ metatype: controller }) => {
    if (controller === null) return [];
    const prototype = controller.prototype as Record<string, object>;
    return scanner.getAllMethodNames(prototype).flatMap((name) => {
      const handler = prototype[name];
      if (handler === undefined || Reflect.getMetadata(LEAST_ROLE, handler) !== 'anyone') return [];
      const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod];
      return pathsOf(controller).flatMap((prefix) =>
        pathsOf(handler).map((path) => ({ method, path: posix.join('/', prefix, path, '.') })),
      );
    });
  });
}

function pathsOf(target: object): string[] {
  return [Reflect.getMetadata(PATH_METADATA, target) as string | string[]].flat();
}
