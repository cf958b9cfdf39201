import type { ComponentDefinition, LayoutDefinition, TemplateLibrary } from './templates/library.js';
import { Fault } from './basics/errors.js';
import { LIMITS } from './basics/limits.js';
import { foldCase, nearestName, whatItHas } from './basics/names.js';

/** The layout of that name and its ancestors, nearest first. Throws a Fault if the chain cannot be served. */
export function masterChain(library: TemplateLibrary, name: string): LayoutDefinition[] {
  const chain: LayoutDefinition[] = [];
  for (let next: string | null = name; next !== null;) {
    const layout = requireLayout(library, next);
    if (chain.includes(layout)) {
      const loop = [...chain.slice(chain.indexOf(layout)), layout].map((link) => link.name).join(' > ');
      throw new Fault('master-cycle', `The layout "${layout.name}" would be its own ancestor: ${loop}.`);
    }
    chain.push(layout);
    next = layout.parent;
  }
  if (chain.length > LIMITS.masterDepth) {
    const problem = `The layout "${name}" would stand ${chain.length} deep. Layouts nest at most ${LIMITS.masterDepth} deep.`;
    throw new Fault('nesting-too-deep', problem);
  }
  return chain;
}

export function requireLayout(library: TemplateLibrary, name: string): LayoutDefinition {
  const layout = library.layout(name);
  if (layout !== undefined) return layout;
  throw new Fault(
    'master-not-found',
    `There is no layout "${name}".`,
    nearestName(name, library.layoutNames()),
  );
}

export function requireComponent(library: TemplateLibrary, name: string): ComponentDefinition {
  const definition = library.component(name);
  if (definition !== undefined) return definition;
  throw new Fault(
    'unknown-component',
    `There is no component "${name}".`,
    nearestName(name, library.componentNames()),
  );
}

/** With a library, it also tells an author who reached past the direct master which ancestor has the name. */
export function unknownPlaceholder(
  layout: Pick<LayoutDefinition, 'name' | 'placeholders'>,
  name: string,
  library?: TemplateLibrary,
): Fault {
  const names = layout.placeholders.map((placeholder) => placeholder.name);
  const known = whatItHas(names);
  const ancestors = library === undefined ? [] : masterChain(library, layout.name).slice(1);
  const owner = ancestors.find(({ placeholders }) => placeholders.some(({ key }) => key === foldCase(name)));
  const hint =
    owner === undefined
      ? ''
      : ` "${owner.name}" has it, but only a layout directly under that one can fill it or pass it on.`;
  const problem = `The layout "${layout.name}" has no placeholder "${name}". ${known}${hint}`;
  return new Fault(
    'unknown-placeholder',
    problem,
    owner === undefined ? nearestName(name, names) : undefined,
  );
}
