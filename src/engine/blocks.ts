import { ComputedControl } from './controls/computed-control.js';
import { type Control, LiteralControl } from './controls/control.js';
import { LOCATE, STATE } from './controls/internals.js';
import { MarkupTemplate } from './controls/markup-control.js';
import type { Scope, Template } from './controls/template.js';
import { attach, attachState, contextOf } from './controls/tree.js';
import { type BoundLinks, followLinks } from './links.js';
import { MEDIA_FOLDER } from './media/addresses.js';
import { figure, type ImageBlock, withResponsiveImages } from './media/picture.js';
import type { PropertyValues } from './properties.js';
import { TRANSLATIONS } from './records/page-records.js';
import type { RenderContext } from './render-context.js';
import { compileBlock } from './templates/compile.js';

/** A piece of a page's content. `html` must have been sanitised: it is written as it is. */
export type Block =
  | ImageBlock
  | { readonly type: 'html'; readonly html: string; readonly links?: BoundLinks }
  | {
      readonly type: 'component';
      readonly name: string;
      readonly properties: PropertyValues;
      readonly links?: BoundLinks;
    }
  | { readonly type: 'form'; readonly form: string }
  | { readonly type: 'template'; readonly source: string };

/** How errors name a page's template block. */
export function blockLabel(path: string, placeholder: string, index: number): string {
  return `page "${path}", block ${index + 1} of "${placeholder}"`;
}

/** A block is compiled once for as long as its revision is in memory, whatever happens to the layouts. */
const compiledBlocks = new WeakMap<Block, Template>();

/** A page's blocks for one placeholder. */
export class BlocksTemplate implements Template {
  constructor(
    private readonly blocks: readonly Block[],
    private readonly placeholder: string,
  ) {}

  instantiateIn(container: Control, scope: Scope): void {
    for (let index = 0; index < this.blocks.length; index++) {
      const block = this.blocks[index] as Block;
      if (block.type === 'template' || block.type === 'form')
        this.#markup(block, index, scope).instantiateIn(container, scope);
      else if (block.type === 'component') attach(container, toComponent(block, scope));
      else attachState(container[STATE], toLeaf(block)[STATE]);
    }
  }

  #markup(
    block: Extract<Block, { type: 'template' | 'form' }>,
    index: number,
    { page, globals }: Scope,
  ): Template {
    let template = compiledBlocks.get(block);
    if (template === undefined) {
      const label = blockLabel(globals.page.path, this.placeholder, index);
      const source = block.type === 'form' ? `{{form ${JSON.stringify(block.form)}}}` : block.source;
      template = new MarkupTemplate(contextOf(page).budget.untimed(() => compileBlock(label, source)).markup);
      compiledBlocks.set(block, template);
    }
    return template;
  }
}

function toLeaf(block: Exclude<Block, { type: 'template' | 'component' | 'form' }>): Control {
  if (block.type === 'image') return new ComputedControl((context) => figure(block, context));
  return block.links === undefined && !block.html.includes(MEDIA_FOLDER)
    ? new LiteralControl(block.html)
    : new ComputedControl((context) => withResponsiveImages(withLiveLinks(block, context).html, context));
}

function toComponent(block: Extract<Block, { type: 'component' }>, { page }: Scope): Control {
  const context = contextOf(page);
  try {
    return context.createComponent(block.name, () => withLiveLinks(block, context).properties);
  } catch (error) {
    throw page[LOCATE](error);
  }
}

function withLiveLinks<Given extends Block>(block: Given, context: RenderContext): Given {
  const pathOf = (id: string): string | undefined =>
    context.record(TRANSLATIONS, id).find((page) => page.id === id)?.path;
  return followLinks(block, context.library, context.basePath, pathOf);
}
