/** The layouts, components and assets of a site, and how one is found by its name. */
import { Fault, type TemplateErrorCode } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { foldCase, type Name, nearestName, whatItHas } from '../basics/names.js';
import type { PropertyDefinition } from '../basics/properties.js';
import type { CompiledTemplate } from './fragment.js';

/** One revision of a layout. Everything but `compiled` is stored metadata. */
export interface LayoutDefinition {
  readonly revisionId?: string;
  readonly name: string;
  readonly parent: string | null;
  /** Named and numbered alike. Those of a stored layout have ids. */
  readonly placeholders: readonly (Name & { readonly id?: string })[];
  readonly placeholderCount: number;
  /** The name of a registered class. */
  readonly codeBehind?: string | null;
  /** Compiles on the first call only. */
  compiled(): CompiledTemplate;
}

export interface ComponentDefinition {
  readonly name: string;
  readonly properties: readonly PropertyDefinition[];
  readonly codeBehind?: string | null;
  /** Compiles on the first call only. */
  compiled(): CompiledTemplate;
}

/** One revision of a stylesheet or a script. */
export interface AssetDefinition {
  readonly name: string;
  /** Below the site's base path, encoded. It changes with the content. */
  readonly path: string;
}

/** The layouts, components and assets that a render may use. Names ignore case. */
export interface TemplateLibrary {
  layout(name: string): LayoutDefinition | undefined;
  component(name: string): ComponentDefinition | undefined;
  asset(name: string): AssetDefinition | undefined;
  layoutNames(): string[];
  componentNames(): string[];
  assetNames(): string[];
}

/** Marks an asset's name where a URL or a component's name could stand too. */
const ASSET_PREFIX = 'asset:';

/** The name of the asset that one of a theme's stylesheets is. Undefined for a URL. */
export function assetNameIn(stylesheet: string): string | undefined {
  return stylesheet.startsWith(ASSET_PREFIX) ? stylesheet.slice(ASSET_PREFIX.length) : undefined;
}

export function requireLayout(library: TemplateLibrary, name: string): LayoutDefinition {
  return library.layout(name) ?? refuseName('master-not-found', 'layout', name, library.layoutNames());
}

export function requireComponent(library: TemplateLibrary, name: string): ComponentDefinition {
  return (
    library.component(name) ?? refuseName('unknown-component', 'component', name, library.componentNames())
  );
}

export function requireAsset(library: TemplateLibrary, name: string): AssetDefinition {
  return library.asset(name) ?? refuseName('unknown-asset', 'asset', name, library.assetNames());
}

function refuseName(code: TemplateErrorCode, kind: string, name: string, known: readonly string[]): never {
  const problem = `There is no ${kind} "${name.slice(0, 120).toWellFormed()}".`;
  throw new Fault(code, problem, nearestName(name, known));
}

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

/** With a library, it also tells an author who reached past the direct master which ancestor has the name. */
export function unknownPlaceholder(
  layout: Pick<LayoutDefinition, 'name' | 'placeholders'>,
  name: string,
  library?: TemplateLibrary,
): Fault {
  const names = layout.placeholders.map((placeholder) => placeholder.name);
  const ancestors = library === undefined ? [] : masterChain(library, layout.name).slice(1);
  const owner = ancestors.find(({ placeholders }) => placeholders.some(({ key }) => key === foldCase(name)));
  const problem = `The layout "${layout.name}" has no placeholder "${name}". ${whatItHas(names)}`;
  if (owner === undefined) return new Fault('unknown-placeholder', problem, nearestName(name, names));
  const hint = `"${owner.name}" has it, but only a layout directly under that one can fill it or pass it on.`;
  return new Fault('unknown-placeholder', `${problem} ${hint}`);
}
