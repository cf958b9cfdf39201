import { createParamDecorator, type ExecutionContext, RequestMapping, RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import type { ControllerRoute } from './express-routes.js';
import {
  type Argument,
  type CheckedPattern,
  type ControllerClass,
  type MappedOptions,
  MappedRoute,
  type MethodOf,
  type NamesIn,
  type RouteOptions,
  type Values,
  type ValuesOf,
} from './mapped-route.js';

const KEY = 'masterpage:mapped-routes';

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

const valuesByRequest = new WeakMap<object, Values>();
const RouteValues = createParamDecorator((_: unknown, context: ExecutionContext) =>
  valuesByRequest.get(context.switchToHttp().getRequest<object>()),
);

/**
 * Routes a pattern such as "/products/:id" to a controller's method, which gets the values as its first
 * argument. Call it before the application is created. A path that breaks a constraint is not this route's.
 */
export function mapRoute<Instance, Method extends MethodOf<Instance>, Pattern extends string>(
  pattern: Pattern & CheckedPattern<Pattern, ValuesOf<Instance[Method]>>,
  controller: ControllerClass<Instance>,
  method: Method,
  ...[options]: Argument<RouteOptions<ValuesOf<Instance[Method]>, NamesIn<Pattern>>>
): void {
  const { method: verb = 'GET', ...rest } = (options ?? {}) as MappedOptions & {
    method?: keyof typeof RequestMethod;
  };
  const handler = handlerOf(controller, method);
  const earlier = routesOf(handler);
  const knownVerb = Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod | undefined;
  if (knownVerb !== undefined && (earlier.length === 0 || knownVerb !== RequestMethod[verb]))
    throw new TypeError(
      `${controller.name}.${method} already has a route from a decorator, or for another HTTP method.`,
    );

  const routes = [...earlier, new MappedRoute(pattern, rest, prefixOf(controller))];
  Reflect.defineMetadata(KEY, routes, handler);
  const prototype = controller.prototype as object;
  const path = [...new Set(routes.flatMap(({ paths }) => paths))];
  RequestMapping({ path, method: RequestMethod[verb] })(prototype, method, { value: handler });
  if (earlier.length === 0) RouteValues()(prototype, method, 0);
}

/** The path at which the method gets these values. Throws a RangeError if none of its routes can carry them. */
export function urlFor<Instance, Method extends MethodOf<Instance>>(
  controller: ControllerClass<Instance>,
  method: Method,
  ...[values, query = {}]: Argument<ValuesOf<Instance[Method]>, [query?: Query]>
): string {
  const problems = [];
  for (const route of routesOf(handlerOf(controller, method))) {
    const result = route.write(values ?? {});
    if ('problem' in result) {
      problems.push(`${route.paths[0] ?? ''}: ${result.problem}`);
      continue;
    }
    const pairs = Object.entries(query).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)] as [string, string]],
    );
    return pairs.length === 0 ? result.path : `${result.path}?${new URLSearchParams(pairs).toString()}`;
  }
  const cause = problems.length === 0 ? 'Call mapRoute for it first' : problems.join('; ');
  throw new RangeError(`${controller.name}.${method} has no route for these values. ${cause}.`);
}

/** Holds each mapped route to its constraints, and tells it the prefixes that the application has put before it. */
export function activateMappedRoutes(routes: readonly ControllerRoute[]): void {
  for (const route of routes) {
    const mapped = routesOf(route.handler);
    const endings = mapped
      .flatMap(({ paths }) => paths)
      .filter((path) => path === '/' || route.path.endsWith(path));
    const [ending] = endings.sort((a, b) => b.length - a.length);
    if (ending === undefined) continue;
    const candidates = mapped.filter(({ paths }) => paths.includes(ending));
    const prefix = (ending === '/' ? route.path : route.path.slice(0, -ending.length)).replace(/\/$/, '');
    for (const candidate of candidates) candidate.prefix = prefix;
    route.narrow(
      (parameters) => candidates.map((candidate) => candidate.read(parameters)).find(Boolean),
      valuesByRequest,
    );
  }
}

function handlerOf(controller: ControllerClass<unknown>, method: string): object {
  // Nest keeps a route on the function, so one that is inherited would be shared with every other heir.
  const handler: unknown = Object.getOwnPropertyDescriptor(controller.prototype, method)?.value;
  if (typeof handler === 'function') return handler;
  throw new TypeError(
    `${controller.name} has no method "${method}" of its own. Override one that it inherits.`,
  );
}

function routesOf(handler: object): readonly MappedRoute[] {
  return (Reflect.getMetadata(KEY, handler) ?? []) as MappedRoute[];
}

function prefixOf(controller: ControllerClass<unknown>): string {
  const paths = [Reflect.getMetadata(PATH_METADATA, controller) as string | string[] | undefined].flat();
  const [path] = paths;
  if (path === undefined || paths.length > 1 || /[:*{]/.test(path))
    throw new TypeError(
      `${controller.name} needs @Controller() with no path, or with one that is plain text.`,
    );
  return `/${path}/`.replace(/\/+/g, '/').slice(0, -1);
}
