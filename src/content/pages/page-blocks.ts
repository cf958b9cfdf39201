/** What is asked of the blocks in a save. The particulars are each type's own. */
import type { Saving } from '../../core/blocks/block-type.js';
import {
  asWritten,
  blocksIn,
  changed,
  type Holder,
  mapBlocks,
  mapBlocksInTurn,
  type NewBlock,
  typeOf,
} from '../../core/blocks/blocks.js';
import { canonical } from '../../core/blocks/pair-up.js';
import { ElementAllowance } from '../../core/blocks/rich-text/parse-html.js';
import type { PageContent } from '../../core/items/revisions.js';
import { analyseAhead } from '../../core/templates/compile-ahead.js';
import { checkAgainstEither } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import { blockLabel } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';

/** Turns the blocks of a request into blocks that are safe to store. */
export class BlockReader {
  readonly warnings: { field: string; message: string }[] = [];
  readonly #elements = new ElementAllowance();
  #held: ReadonlySet<string> | undefined;

  constructor(
    private readonly work: Work,
    /** Keeping or moving a block that is in its `contents` already is always allowed. */
    private readonly page: { path: string; codeBehind: string | null; contents: readonly Holder[] },
    private readonly allowUnfinished = false,
  ) {}

  async read(placeholder: string, blocks: readonly NewBlock[]): Promise<NewBlock[]> {
    const { work, page, allowUnfinished } = this;
    const design = await work.design();
    return mapBlocksInTurn(blocks, (block, place) => {
      const field = `contents.${placeholder}.${place}`;
      return this.#accept(block, {
        work,
        label: blockLabel(page.path, placeholder, parseInt(place)),
        codeBehind: page.codeBehind,
        allowUnfinished,
        elements: this.#elements,
        warn: (message) => this.warnings.push({ field, message }),
        checkAgainstDesign: (check) => {
          checkAgainstEither(design, check);
        },
      }).catch((error: unknown) => {
        throw Problem.from(error)?.with({ field }) ?? error;
      });
    });
  }

  async #accept(given: NewBlock, saving: Saving): Promise<NewBlock | null> {
    const type = typeOf(given);
    const changes = await type.sanitise?.(given, saving);
    if (changes === null) return null;
    const block = changed(given, changes);
    if (type.source !== undefined) await analyseAhead(type.source(block), 'block');
    try {
      if (type.role !== undefined) this.work.requireRole(type.role, `Writing a ${block.type} block`);
      type.check?.(block, saving);
    } catch (error) {
      this.#held ??= new Set(blocksIn(this.page.contents).map(writtenText));
      if (!this.#held.has(writtenText(block))) throw error;
    }
    return block;
  }
}

/** Anybody may keep and move the blocks that take a role, but a copy of a template block would run its code again. */
export function checkNoCopies(work: Work, before: readonly Holder[], after: readonly Holder[]): void {
  const spare = blocksIn(before).flatMap((block) => (typeOf(block).role ? writtenText(block) : []));
  for (const block of blocksIn(after)) {
    const { role } = typeOf(block);
    if (role === undefined) continue;
    const index = spare.indexOf(writtenText(block));
    if (index < 0) work.requireRole(role, `Copying a ${block.type} block`);
    else spare.splice(index, 1);
  }
}

/** What a page newly names must be the site's. Something that has gone since must not keep it from being saved. */
export async function checkNewTargets(
  work: Work,
  before: readonly Holder[],
  after: readonly PageContent<NewBlock>[],
): Promise<void> {
  for (const target of new Set(blocksIn(after).flatMap((block) => typeOf(block).target ?? []))) {
    const idOf = (block: NewBlock): string | undefined =>
      typeOf(block).target === target ? target.idOf(block) : undefined;
    const known = new Set(blocksIn(before).map(idOf));
    const added = blocksIn(after).flatMap((block) => (known.has(idOf(block)) ? [] : (idOf(block) ?? [])));
    if (added.length === 0) continue;
    for (const { id } of await target.findAmong(added, work)) known.add(id);
    for (const { placeholderId, blocks } of after)
      mapBlocks(blocks, (block, place) => {
        const id = idOf(block);
        if (id === undefined || known.has(id)) return null;
        throw target.notFound(id).with({ field: `contents.${placeholderId}.${place}` });
      });
  }
}

function writtenText(block: NewBlock): string {
  return canonical(asWritten(block));
}
