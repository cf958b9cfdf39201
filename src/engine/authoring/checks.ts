/** Checks of what a template refers to outside its own source. Each throws a TemplateError. */
import type { ComponentDefinition, LayoutDefinition, TemplateLibrary } from '../templates/library.js';
import { requireAsset } from '../helpers/assets.js';
import { requireComponent, requireLayout, unknownPlaceholder } from '../master-chain.js';
import { checkProperties, COMPUTED } from '../basics/properties.js';
import type { CompiledTemplate } from '../compile.js';

/** Every content block of a nested layout must fill a placeholder of its direct parent. */
export function checkContents(layout: LayoutDefinition, library: TemplateLibrary): void {
  if (layout.parent === null) return;
  const parent = requireLayout(library, layout.parent);
  const keys = new Set(parent.placeholders.map(({ key }) => key));
  const { contents, source } = layout.compiled();
  const stray = contents.find(({ placeholder }) => !keys.has(placeholder.key));
  if (stray !== undefined)
    throw source.locate(unknownPlaceholder(parent, stray.placeholder.name, library), stray.at);
}

/** Every `{{component}}` must name one that exists, and give it properties that it accepts. Every asset must exist. */
export function checkComponentUses(
  { components, assets, source }: CompiledTemplate,
  library: TemplateLibrary,
): void {
  for (const use of assets) {
    try {
      requireAsset(library, use.name);
    } catch (error) {
      throw source.locate(error, use.at);
    }
  }
  for (const use of components) {
    try {
      const { name, properties } = requireComponent(library, use.name);
      const values = [...use.properties].map(([key, value]): [string, unknown] => [
        key,
        value.kind === 'literal' ? value.value : COMPUTED,
      ]);
      checkProperties(properties, Object.fromEntries(values), `The component "${name}"`);
    } catch (error) {
      throw source.locate(error, use.at);
    }
  }
}

/** No component may come to contain itself. */
export function checkComponentCycle(component: ComponentDefinition, library: TemplateLibrary): void {
  const { components, source } = component.compiled();
  const visited = new Set<ComponentDefinition>();
  for (const use of components) {
    const trails = [[use.name]];
    for (const trail of trails) {
      const next = library.component(trail.at(-1) ?? '');
      if (next === component) {
        const loop = [component.name, ...trail].join(' > ');
        throw source.error(
          'component-cycle',
          `The component "${component.name}" would contain itself: ${loop}.`,
          use.at,
        );
      }
      if (next === undefined || visited.has(next)) continue;
      visited.add(next);
      for (const inner of next.compiled().components) trails.push([...trail, inner.name]);
    }
  }
}
