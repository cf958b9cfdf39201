import type { Name } from '../basics/names.js';
import type { Pending } from '../basics/pending.js';
import type { Page } from '../controls/page.js';
import { CONTENTS, type Template } from '../controls/placeholders.js';
import { contextOf } from '../tree/control-state.js';
import { withRecords } from '../tree/output.js';
import { ancestorPaths } from './pages.js';
import { pageRecord } from './records.js';

/** What a page has in a placeholder, for the pages below it to inherit. */
export interface InheritedContent {
  readonly content: Template;
  /** A new visitor does not get all of it on that page. */
  readonly isGuarded: boolean;
}

/** By a placeholder's id, a space and a path: what the page there has in a placeholder of the same lineage. */
export const INHERITED_CONTENT = pageRecord<InheritedContent | null>('inherited-content', null);
/** By a placeholder's key, a space and a path: whether the page there gives a new visitor nothing of that placeholder, whatever it inherits. */
export const HIDES_PLACEHOLDER = pageRecord<boolean>('hides-placeholder', false);

/** For each `inherit=true` placeholder that the page leaves unfilled, attaches what its nearest ancestor has there. */
export function attachInherited(page: Page): Pending {
  const context = contextOf(page);
  const { library, budget } = context;
  const layout = page.masterName === null ? undefined : library.layout(page.masterName);
  const inheriting = layout && budget.untimed(() => layout.compiled()).inheriting;
  if (inheriting === undefined || inheriting.length === 0) return undefined;

  const contents = page[CONTENTS];
  const { path: own } = contents.scope.globals.page;
  const paths = ancestorPaths(own).reverse();
  const idOf = (key: string): string => layout?.placeholders.find((one) => one.key === key)?.id ?? key;
  // Guarded content goes only to a page that guards it too.
  const find = ({ key }: Name): Template | undefined =>
    paths
      .flatMap((path) => context.record(INHERITED_CONTENT, `${idOf(key)} ${path}`) ?? [])
      .find(({ isGuarded }) => !isGuarded || context.record(HIDES_PLACEHOLDER, `${key} ${own}`))?.content;
  const unfilled = inheriting.filter(({ key }) => !contents.attached.has(key));
  let found: (Template | undefined)[] = [];
  const attach = (): void => {
    for (const [index, { name }] of unfilled.entries()) if (found[index]) contents.attach(name, found[index]);
  };
  const loading = withRecords(context, () => void (found = unfilled.map(find)));
  if (loading === undefined) attach();
  return loading?.then(attach);
}
