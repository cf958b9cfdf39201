import type { DataScope, TemplateHost } from '../evaluation/host.js';

/** All that an expression can read. Each `each` and `with` adds one. They are spelled out below, as a spread is far slower. */
export interface Frame {
  readonly host: TemplateHost;
  readonly root: object;
  readonly outer: Frame | undefined;
  readonly item: unknown;
  readonly key: string | number | undefined;
  readonly index: number | undefined;
  readonly number: number | undefined;
  readonly first: boolean | undefined;
  readonly last: boolean | undefined;
  readonly name: string | undefined;
  readonly count: number | undefined;
}

/** The frame that markup in `scope` starts from. */
export function frameOf(host: TemplateHost, scope: DataScope): Frame {
  scope.refresh?.();
  const { globals: root, numbered } = scope;
  const top = {
    host,
    root,
    outer: undefined,
    item: undefined,
    key: undefined,
    index: numbered?.index,
    number: numbered?.number,
    first: numbered?.first,
    last: numbered?.last,
    name: numbered?.name,
    count: numbered?.count,
  };
  return scope.enclose === undefined ? top : scope.enclose(top);
}

export function itemFrame(
  parent: Frame,
  item: unknown,
  key: string | number = 0,
  index = 0,
  length = 1,
): Frame {
  const { host, root, name, count } = parent;
  const first = index === 0;
  const last = index === length - 1;
  return { host, root, outer: parent, item, key, index, number: index + 1, first, last, name, count };
}

/** The same scope, one `each` or `with` further in. */
export function innerScope<Scope extends DataScope>(scope: Scope, enter: (outer: Frame) => Frame): Scope {
  return { ...scope, enclose: (top: Frame) => enter(scope.enclose?.(top) ?? top) };
}
