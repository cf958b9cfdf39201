/** Which pages can run the application's code. It may name too many, and never too few. */
import { type Db, Prisma } from '../../platform/database/database.js';
import { LIVE_PAGES } from '../pages/page-summaries.js';
import { pointsAt, type Reference } from '../references/references.js';
import { type Library, referenceTo } from '../templates/library.js';

const CUSTOM_CONTROL = /<app:/i;
/** An index has the same condition. */
const HOLDS_CUSTOM_CONTROL = Prisma.sql`blocks @? '$[*].source ? (@ like_regex "<app:" flag "i")'`;

/** The layouts and components through which a page can come to run code. */
export interface CodeUse {
  readonly layoutIds: readonly string[];
  readonly components: readonly Reference[];
}

/** Those that have code-behind or a custom control, or build on one that has. */
export function codeUseIn(library: Library): CodeUse {
  const withCode = [...library.layouts.values(), ...library.components.values()].filter(
    ({ codeBehind, revision }) => codeBehind !== null || CUSTOM_CONTROL.test(revision.source),
  );
  const ids = [...library.withDependants(withCode.map(({ id }) => id)).keys()].sort();
  return {
    layoutIds: ids.filter((id) => library.layouts.has(id)),
    components: library.usable(ids).map(referenceTo),
  };
}

/** Undefined if no live page of the site can run code. */
export async function loadCodeUse(db: Db, siteId: string, live: Library): Promise<CodeUse | undefined> {
  const use = codeUseIn(live);
  const anyPage = (condition: Prisma.Sql): Prisma.Sql =>
    Prisma.sql`EXISTS (SELECT FROM ${LIVE_PAGES} WHERE p.site_id = ${siteId}::uuid AND ${condition})`;
  const [{ hasClass, hasBlocks }] = await db.$queryRaw<[{ hasClass: boolean; hasBlocks: boolean }]>`
    SELECT ${anyPage(Prisma.sql`r.code_behind IS NOT NULL`)} AS "hasClass",
      ${Prisma.join(codeInBlocks('r', use).map(anyPage), ' OR ')} AS "hasBlocks"`;
  if (!hasBlocks) return hasClass || use.layoutIds.length > 0 ? use : undefined;
  // Other pages can inherit those blocks.
  return { ...use, layoutIds: [...use.layoutIds, ...inheritingLayoutIds(live)] };
}

/** The layouts whose pages may inherit content from the pages above them. */
export function inheritingLayoutIds({ layouts }: Library): string[] {
  return [...layouts.values()]
    .flatMap(({ id, revision }) => (/\binherit\s*=/.test(revision.source) ? id : []))
    .sort();
}

/** That the page revision of this alias has code-behind, or blocks with code. */
export function hasOwnCode(alias: string, use: CodeUse): Prisma.Sql {
  return Prisma.sql`(${Prisma.raw(alias)}.code_behind IS NOT NULL OR ${Prisma.join(codeInBlocks(alias, use), ' OR ')})`;
}

/** Of the page revision `r`. */
export function mayRunCode(use: CodeUse): Prisma.Sql {
  return Prisma.sql`(r.layout_id = ANY(${use.layoutIds}::uuid[]) OR ${hasOwnCode('r', use)})`;
}

function codeInBlocks(alias: string, { components }: CodeUse): Prisma.Sql[] {
  const id = Prisma.raw(`${alias}.id`);
  return [
    Prisma.sql`EXISTS (SELECT FROM page_contents WHERE revision_id = ${id} AND ${HOLDS_CUSTOM_CONTROL})`,
    pointsAt(`${alias}.id`, components),
  ];
}
