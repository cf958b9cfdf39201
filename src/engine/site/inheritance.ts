import { CONTENTS } from '../controls/content-owner.js';
import type { Template } from '../controls/template.js';
import { ancestorPaths } from '../basics/locations.js';
import type { Name } from '../basics/names.js';
import type { Pending } from '../basics/pending.js';
import type { RenderContext } from '../tree/render-context.js';
import { BEQUEST, KEEPS_BACK } from './records.js';
import { withRecords } from '../records/repeat.js';

/** For each `inherit=true` placeholder that the page leaves unfilled, attaches what its nearest ancestor has there. */
export function attachInherited(context: RenderContext): Pending {
  const { page, library, budget } = context;
  const layout = page.masterName === null ? undefined : library.layout(page.masterName);
  const inheriting = layout && budget.untimed(() => layout.compiled()).inheriting;
  if (inheriting === undefined || inheriting.length === 0) return undefined;

  const contents = page[CONTENTS];
  const { path: own } = contents.scope.globals.page;
  const paths = ancestorPaths(own).reverse();
  const idOf = (key: string): string => layout?.placeholders.find((one) => one.key === key)?.id ?? key;
  // Guarded content goes only to a page that guards it too.
  const find = ({ key }: Name): Template | null =>
    paths
      .flatMap((path) => context.record(BEQUEST, `${idOf(key)} ${path}`) ?? [])
      .find(({ isGuarded }) => !isGuarded || context.record(KEEPS_BACK, `${key} ${own}`))?.content ?? null;
  const unfilled = inheriting.filter(({ key }) => !contents.attached.has(key));
  const attach = (): void => {
    for (const placeholder of unfilled) {
      const content = find(placeholder);
      if (content !== null) contents.attach(placeholder.name, content);
    }
  };
  const loading = withRecords(context, () => void unfilled.map(find));
  if (loading === undefined) attach();
  return loading?.then(attach);
}
