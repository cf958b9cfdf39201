import { checkPageSize } from '../../../content/pages/page-contents.js';
import { BlocksTemplate } from '../../../core/blocks/blocks.js';
import { blankPage } from '../../../core/templates/trials.js';
import {
  checkComponentUses,
  checkContents,
  compileComponent,
  compileLayout,
  type ComponentDefinition,
  foldCase,
  type LayoutDefinition,
  listPlaceholders,
  type PageData,
  renderPage,
  type SiteData,
  type TemplateLibrary,
} from '../../../engine/index.js';
import type { PlannedComponent, PlannedLayout, PlannedPage } from './plan.js';

/** What components are tried in. */
const FRAME = { name: '(frame)', parent: null, source: '{{placeholder "main"}}' };

/**
 * Renders each thing as it is converted, so that one which would be refused is found while it can still be converted
 * another way, or left out. Its methods throw what a save or a publish would.
 */
export class TrialLibrary implements TemplateLibrary {
  readonly #layouts = new Map<string, LayoutDefinition>();
  readonly #components = new Map<string, ComponentDefinition>();

  constructor(private readonly site: SiteData) {
    this.addLayout(FRAME);
  }

  addComponent({ name, source, properties }: PlannedComponent): void {
    const compiled = compileComponent(name, source, properties);
    checkComponentUses(compiled, this);
    this.#components.set(foldCase(name), { name, properties, compiled: () => compiled });
    this.#render(FRAME.name, [['main', [{ type: 'component', name, properties: {} }]]]);
  }

  addLayout({ name, parent, source }: Pick<PlannedLayout, 'name' | 'parent' | 'source'>): void {
    const compiled = compileLayout(name, source, parent !== null);
    const placeholders = listPlaceholders(compiled.declarations, 0, compiled.source);
    const layout = { name, parent, placeholders, placeholderCount: 0, compiled: () => compiled };
    checkContents(layout, this);
    checkComponentUses(compiled, this);
    this.#layouts.set(foldCase(name), layout);
    this.#render(name, []);
  }

  tryPage({ layout, contents, path, title, fields }: PlannedPage): void {
    checkPageSize(contents.map(([placeholderId, blocks]) => ({ placeholderId, blocks })));
    this.#render(layout, contents, { path, title, fields });
  }

  layout(name: string): LayoutDefinition | undefined {
    return this.#layouts.get(foldCase(name));
  }

  component(name: string): ComponentDefinition | undefined {
    return this.#components.get(foldCase(name));
  }

  asset(): undefined {
    return undefined;
  }

  layoutNames(): string[] {
    return Array.from(this.#layouts.values(), ({ name }) => name);
  }

  componentNames(): string[] {
    return Array.from(this.#components.values(), ({ name }) => name);
  }

  assetNames(): string[] {
    return [];
  }

  #render(layout: string, blocks: PlannedPage['contents'], page: Partial<PageData> = {}): void {
    const { site } = this;
    const data = { ...blankPage(site), ...page };
    const contents = blocks.map(([placeholder, list]) => ({
      placeholder,
      template: new BlocksTemplate(list, placeholder),
    }));
    renderPage({ data, layout, contents }, { site, library: this, isFragment: layout === FRAME.name });
  }
}
