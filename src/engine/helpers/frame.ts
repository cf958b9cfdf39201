import type { TemplateHost } from './host.js';

/** Handlebars' `data`: the @variables, and the way from a helper to its host. Spelled out, as a spread is far slower. */
export interface Frame {
  readonly host: TemplateHost;
  readonly root: object;
  /** Where Handlebars looks for `@../name`. */
  readonly _parent: Frame | undefined;
  readonly key: string | number | undefined;
  readonly index: number | undefined;
  readonly number: number | undefined;
  readonly first: boolean | undefined;
  readonly last: boolean | undefined;
  readonly name: string | undefined;
  readonly count: number | undefined;
}

export function topFrame(host: TemplateHost): Frame {
  const { globals: root, numbered } = host.scope;
  const { index, number, first, last, name, count } = numbered ?? {};
  return { host, root, _parent: undefined, key: undefined, index, number, first, last, name, count };
}

export function loopFrame(parent: Frame, key: string | number, index: number, length: number): Frame {
  const { host, root, name, count } = parent;
  const first = index === 0;
  const last = index === length - 1;
  return { host, root, _parent: parent, key, index, number: index + 1, first, last, name, count };
}
