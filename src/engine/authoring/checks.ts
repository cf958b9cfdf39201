/** Checks of what a template refers to outside its own source. Each throws a TemplateError. */
import { checkProperties, COMPUTED } from '../basics/properties.js';
import {
  checkHandler,
  type CodeKind,
  CUSTOM_PREFIX,
  type RegisteredCode,
  requireCodeBehind,
  requireControl,
} from '../basics/registered-code.js';
import type { CompiledTemplate } from '../templates/fragment.js';
import {
  type ComponentDefinition,
  type LayoutDefinition,
  requireAsset,
  requireComponent,
  requireLayout,
  type TemplateLibrary,
  unknownPlaceholder,
} from '../templates/library.js';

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
  for (const { name, at } of assets) source.checkAt(at, () => requireAsset(library, name));
  for (const use of components) {
    const values = [...use.properties].map(
      ([key, value]) => [key, value.kind === 'literal' ? value.value : COMPUTED] as const,
    );
    source.checkAt(use.at, () => {
      const { name, properties } = requireComponent(library, use.name);
      checkProperties(properties, Object.fromEntries(values), `The component "${name}"`);
    });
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
        const problem = `The component "${component.name}" would contain itself: ${loop}.`;
        throw source.error('component-cycle', problem, use.at);
      }
      if (next === undefined || visited.has(next)) continue;
      visited.add(next);
      for (const inner of next.compiled().components) trails.push([...trail, inner.name]);
    }
  }
}

/** Every handler and custom control that a source names must exist. Throws a TemplateError. */
export function checkCodeUses(
  { elements, source }: CompiledTemplate,
  code: RegisteredCode,
  kind: CodeKind,
  codeBehind: string | null,
): void {
  for (const { tag, handlers, at } of elements) {
    source.checkAt(at, () => {
      if (tag.startsWith(CUSTOM_PREFIX)) requireControl(code, tag.slice(CUSTOM_PREFIX.length));
      for (const name of handlers.values())
        checkHandler(codeBehind === null ? [] : requireCodeBehind(code, kind, codeBehind).handlers, name);
    });
  }
}
