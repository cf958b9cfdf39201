import type { DataScope, TemplateHost } from './host.js';

/**
 * All that an expression can read, and the way from a helper to its host: Handlebars' `data`. Each `each` and
 * `with` adds one. They are spelled out below, as a spread is far slower.
 */
export interface Frame {
  readonly host: TemplateHost;
  readonly root: object;
  /** Where Handlebars looks for `@../name`. */
  readonly _parent: Frame | undefined;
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
  const { index, number, first, last, name, count } = numbered ?? {};
  const [_parent, item, key] = [undefined, undefined, undefined];
  const top = { host, root, _parent, item, key, index, number, first, last, name, count };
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
  return { host, root, _parent: parent, item, key, index, number: index + 1, first, last, name, count };
}

/** The same scope, one `each` or `with` further in. */
export function innerScope<Scope extends DataScope>(scope: Scope, enter: (outer: Frame) => Frame): Scope {
  return { ...scope, enclose: (top: Frame) => enter(scope.enclose?.(top) ?? top) };
}
