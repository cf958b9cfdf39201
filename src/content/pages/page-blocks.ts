import { isDeepStrictEqual } from 'node:util';
import { ElementAllowance } from '../../core/blocks/rich-text/parse-html.js';
import { sanitiseAside } from '../../core/blocks/rich-text/sanitise-aside.js';
import { checkAgainstEither } from '../../core/references/component-uses.js';
import { analyseAhead } from '../../core/templates/compile-ahead.js';
import type { Design } from '../../core/templates/design.js';
import { checkCodeInSource } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import {
  type Block,
  blockLabel,
  checkComponentUses,
  checkProperties,
  compileBlock,
  Fault,
  listNames,
  requireComponent,
} from '../../engine/index.js';
import { inField, Problem } from '../../platform/http/problem.js';
import { paced } from '../../platform/threads/turns.js';
import { withoutLinks } from './page-links.js';
import type { ContentsInput } from './page.schemas.js';

/** Turns the blocks of a request into blocks that are safe to store. */
export class BlockReader {
  readonly warnings: { field: string; message: string }[] = [];
  readonly #elements = new ElementAllowance();

  constructor(
    private readonly work: Work,
    private readonly design: Design,
    private readonly page: { readonly path: string; readonly codeBehind: string | null },
    /** What the page holds already. Keeping or moving one of these is always allowed. */
    private readonly existing: readonly Block[],
    private readonly allowUnfinished = false,
  ) {}

  async read(placeholder: string, input: NonNullable<ContentsInput[string]>): Promise<Block[]> {
    const blocks: Block[] = [];
    for await (const [index, given] of paced([input].flat().entries())) {
      const field = `contents.${placeholder}.${index}`;
      const block: Block = typeof given === 'string' ? { type: 'html', html: given } : given;
      if (block.type === 'template') await analyseAhead(block.source, 'block');
      const label = blockLabel(this.page.path, placeholder, index);
      if (block.type === 'html') blocks.push(...(await this.#html(block.html, field)));
      else blocks.push(inField(field, () => this.#checked(block, label, field)));
    }
    return blocks;
  }

  async #html(given: string, field: string): Promise<Block[]> {
    const { html, removed } = await sanitiseAside(given, this.#elements).catch((error: unknown) => {
      throw Problem.from(error)?.with({ field }) ?? error;
    });
    if (removed.length > 0) {
      this.warnings.push({
        field,
        message: `Rich text cannot hold ${listNames(removed)}, so that was left out.`,
      });
    }
    return html.trim() === '' && !this.allowUnfinished ? [] : [{ type: 'html', html }];
  }

  #checked(block: Exclude<Block, { type: 'html' }>, label: string, field: string): Block {
    try {
      if (block.type === 'template') this.#checkTemplate(block.source, label);
      else if (block.type === 'component') {
        checkAgainstEither(this.design, (library) => {
          const { name, properties } = requireComponent(library, block.name);
          checkProperties(properties, block.properties, `The component "${name}"`);
        });
      }
    } catch (error) {
      if (this.allowUnfinished && block.type === 'component' && isAboutProperty(error))
        this.warnings.push({ field, message: error.message });
      else if (!this.existing.some((kept) => isDeepStrictEqual(withoutLinks(kept), block))) throw error;
    }
    return block;
  }

  #checkTemplate(source: string, label: string): void {
    this.work.requireRole('designer', 'Writing a template block');
    const compiled = compileBlock(label, source);
    checkAgainstEither(this.design, (library) => {
      checkComponentUses(compiled, library);
    });
    checkCodeInSource(this.work, 'page', compiled, this.page.codeBehind);
  }
}

function isAboutProperty(error: unknown): error is Fault {
  return error instanceof Fault && error.code.endsWith('-property');
}
