/** Real renders whose only purpose is to find out whether they work. Each throws what a visitor's would. */
import {
  checkComponentCycle,
  checkComponentUses,
  checkContents,
  Fault,
  masterChain,
  outsideSource,
  type PageData,
  renderPage,
  type SiteData,
  TemplateError,
} from '../../engine/index.js';
import { BlocksTemplate } from '../blocks/blocks.js';
import { BARE_LAYOUT, type LayoutRevision } from '../items/revisions.js';
import type { Work } from '../work/work.js';
import type { Design } from './design.js';
import type { Library, LibraryComponent, LibraryLayout } from './library.js';
import { checkCodeInSource } from './named-code.js';

const FRAME_ID = '(frame)';
/** The least layout that a component can be tried in. */
const FRAME: LayoutRevision = {
  ...BARE_LAYOUT,
  source: '{{placeholder "main"}}',
  placeholders: [{ id: 'main', name: 'main', key: 'main' }],
};

/** No cycle, and not too deep. The fault is in the layout's parent, not in its source. */
export function checkChain(library: Library, layout: LibraryLayout): void {
  try {
    masterChain(library, layout.name);
  } catch (error) {
    throw error instanceof Fault ? new TemplateError(error, outsideSource(`layout "${layout.name}"`)) : error;
  }
}

/** Checks and renders the layout or component of that id, if the library has it. */
export function tryTemplate(library: Library, id: string, site: SiteData): void {
  const [layout, component] = [library.layouts.get(id), library.components.get(id)];
  if (layout !== undefined) tryLayout(library, layout, site);
  if (component !== undefined) tryComponent(library, component, site);
}

/** Renders the layout under a page with no content. */
function tryLayout(library: Library, layout: LibraryLayout, site: SiteData): void {
  checkChain(library, layout);
  checkContents(layout, library);
  checkComponentUses(layout.compiled(), library);
  renderPage({ data: blankPage(site), layout: layout.name, contents: [] }, { site, library });
}

/** Renders the component with its default properties. */
function tryComponent(library: Library, component: LibraryComponent, site: SiteData): void {
  checkComponentCycle(component, library);
  checkComponentUses(component.compiled(), library);
  const { name } = component;
  const framed = library.with({ layouts: [{ id: FRAME_ID, name: FRAME_ID, revision: FRAME }] });
  const template = new BlocksTemplate([{ type: 'component', name, properties: {} }], 'main');
  const contents = [{ placeholder: 'main', template }];
  renderPage(
    { data: blankPage(site), layout: FRAME_ID, contents },
    { site, library: framed, isFragment: true },
  );
}

export function blankPage({ defaultLocale: locale }: SiteData): PageData {
  const now = new Date().toISOString();
  return { id: '', path: '/', title: '', description: '', locale, createdAt: now, updatedAt: now };
}

/** The components and the code that a draft names must be there. */
export function checkUses(work: Work, design: Design, draft: LibraryLayout | LibraryComponent): void {
  checkAgainstEither(design, (library) => {
    checkComponentUses(draft.compiled(), library);
  });
  checkCodeInSource(work, draft.type, draft.compiled(), draft.codeBehind);
}

/**
 * Passes if `check` does with the drafts or with what is live. Someone else's unpublished change to a parent
 * or a component must not keep a fix for the live site from being saved. The error is about the drafts.
 */
export function checkAgainstEither(design: Design, check: (library: Library) => void): void {
  try {
    check(design.drafts);
  } catch (error) {
    if (!(error instanceof TemplateError || error instanceof Fault)) throw error;
    try {
      check(design.live);
    } catch {
      throw error;
    }
  }
}
