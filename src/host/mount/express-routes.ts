import { PATH_METADATA } from '@nestjs/common/constants.js';
import type { Express, RequestHandler } from 'express';
import type { Application, LayoutRoute } from '../../core/site/application.js';
import { pathKeyOf } from '../../core/site/paths.js';
import type { CodePage } from '../../delivery/application-code.js';
import { encodeUrl } from '../../engine/index.js';
import { layoutUseOf } from './uses-layout.js';

/** The part of Express's router that says which route takes a path. Its own types leave `match` out. */
interface Layer {
  readonly route?: {
    readonly path: unknown;
    readonly methods: Readonly<Partial<Record<string, boolean>>>;
    readonly stack: readonly { handle: RequestHandler }[];
  };
  match(path: string): false | { readonly params: RouteParameters };
}

export type RouteParameters = Readonly<Record<string, unknown>>;

/** One path of one controller method, with every prefix that the application gives it. */
export class ControllerRoute {
  readonly path: string;
  #accepts: (parameters: RouteParameters) => boolean = () => true;

  constructor(
    private readonly layer: Layer,
    private readonly route: NonNullable<Layer['route']>,
    /** It carries the method's metadata, and is named after the class and the method. */
    readonly handler: RequestHandler,
  ) {
    this.path = String(route.path);
  }

  takes(method: string, path: string): boolean {
    const { methods } = this.route;
    const verb = method.toLowerCase();
    if (!(methods._all ?? methods[verb] ?? (verb === 'head' && methods.get))) return false;
    try {
      const match = this.layer.match(path);
      return match !== false && this.#accepts(match.params);
    } catch {
      // It would be this route's, but for percent-encoding that Express will refuse.
      return true;
    }
  }

  /** Makes the route pass on any request for which `read` gives nothing. */
  narrow<Values>(
    read: (parameters: RouteParameters) => Values | undefined,
    found: WeakMap<object, Values>,
  ): void {
    this.#accepts = (parameters) => read(parameters) !== undefined;
    for (const step of this.route.stack) {
      const { handle } = step;
      step.handle = (request, response, next) => {
        const values = read(request.params);
        if (values === undefined) next('route');
        else found.set(request, values);
        return values && handle(request, response, next);
      };
    }
  }
}

/** The routes of an initialised Nest application's controllers. Middleware is not among them. */
export function controllerRoutesOf(express: Express): ControllerRoute[] {
  return (express.router.stack as unknown as Layer[]).flatMap((layer) => {
    const handler = layer.route?.stack[0]?.handle;
    const isController = handler !== undefined && Reflect.hasMetadata(PATH_METADATA, handler);
    return isController && layer.route !== undefined ? new ControllerRoute(layer, layer.route, handler) : [];
  });
}

/** What editing needs to know of the addresses that code answers. */
export function describeRoutes(
  routes: readonly ControllerRoute[],
  pages: ReadonlyMap<string, CodePage>,
  basePath: string,
): Pick<Application, 'routes' | 'answers'> {
  const declared = new Map<unknown, LayoutRoute>();
  const declare = (identity: unknown, holder: { readonly name: string }, path: string): void => {
    const use = layoutUseOf(holder);
    if (use !== undefined && !declared.has(identity))
      declared.set(identity, { name: holder.name, path, ...use });
  };
  // A method with several paths is one route to those who read an impact report.
  for (const { handler, path } of routes) declare(handler.name, handler, path);
  for (const page of pages.values()) declare(page, page.pageClass, basePath + page.path);
  return {
    routes: [...declared.values()],
    answers: (path) =>
      pages.has(pathKeyOf(path)) || routes.some((route) => route.takes('GET', basePath + encodeUrl(path))),
  };
}
