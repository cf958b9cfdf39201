import { createHash } from 'node:crypto';
import type { Work } from '../../../core/work/work.js';
import { keyOf, type Named, PORTABLE } from './content.js';

const ID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;
/** Where an id's version stands. Random ids have 4 there, and their twins 8. */
const VERSION_AT = 14;
const TYPES = [...PORTABLE].flatMap(([type, { bytes }]) => (bytes?.namedBy === 'id' ? type : []));

/**
 * Templates, stylesheets and rich text name media files by id, so a file keeps its id on every server. Two sites of one
 * server cannot share an id. The second gets the id's twin, and all that travels is translated on its way in and out.
 */
export class TravellingIds {
  /** From the id in folders to the site's own. */
  readonly #twins = new Map<string, string>();

  private constructor(private readonly work: Work) {}

  static async of(work: Work): Promise<TravellingIds> {
    const ids = new TravellingIds(work);
    const twins = await work.db.$queryRaw<{ id: string }[]>`
      SELECT id FROM items WHERE site_id = ${work.site.id}::uuid AND type = ANY(${TYPES}::text[])
        AND substr(id::text, ${VERSION_AT + 1}::int, 1) = '8'`;
    for (const { id } of twins) ids.#twins.set(ids.#twinOf(id), id);
    return ids;
  }

  /** Differs whenever the translation does. */
  get signature(): string {
    return this.#twins.size === 0 ? '' : `${this.work.site.id} ${this.#twins.size}`;
  }

  /** Call before the items are made. */
  async makeRoomFor(items: readonly Named[]): Promise<void> {
    const { db, site } = this.work;
    const ids = items.flatMap((item) => (TYPES.includes(item.type) ? keyOf(item) : []));
    const where = { id: { in: ids }, NOT: { siteId: site.id, type: { in: TYPES } } };
    for (const { id } of await db.item.findMany({ where })) this.#twins.set(id, this.#twinOf(id));
  }

  toSite<Value>(value: Value): Value {
    return this.#translate(value, (id) => this.#twins.get(id) ?? id);
  }

  toFolder<Value>(value: Value): Value {
    return this.#translate(value, (id) => (this.#twins.get(this.#twinOf(id)) === id ? this.#twinOf(id) : id));
  }

  #translate<Value>(value: Value, replace: (id: string) => string): Value {
    return this.#twins.size === 0 ? value : (JSON.parse(JSON.stringify(value).replace(ID, replace)) as Value);
  }

  /** The twin of a twin is the id itself. */
  #twinOf(id: string): string {
    const mask = createHash('sha256').update(this.work.site.id).digest('hex');
    return id.replace(/[\da-f]/g, (digit, at: number) => {
      const flips = at < VERSION_AT ? parseInt(mask.charAt(at), 16) : at === VERSION_AT ? 4 ^ 8 : 0;
      return (parseInt(digit, 16) ^ flips).toString(16);
    });
  }
}
