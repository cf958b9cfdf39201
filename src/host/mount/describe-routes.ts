import type { Application, LayoutRoute } from '../../core/site/application.js';
import { pathKeyOf } from '../../core/site/paths.js';
import type { CodePage } from '../../delivery/application-code.js';
import { encodeUrl } from '../../engine/index.js';
import type { ControllerRoute } from './express-routes.js';
import { layoutUseOf } from './uses-layout.js';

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
