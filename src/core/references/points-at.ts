import { Prisma } from '../../platform/database/database.js';
import { type Reference, targetOf } from './references.js';

/**
 * A condition that holds if the revision whose id is in `column` points at any of these. Unless they are all to layouts,
 * components, assets or themes, which a migration gives too, call `completeReferences` first.
 */
export function pointsAt(column: string, references: readonly Reference[]): Prisma.Sql {
  if (references.length === 0) return Prisma.sql`false`;
  return Prisma.sql`EXISTS (SELECT FROM revision_references
    WHERE revision_id = ${Prisma.raw(column)} AND targets && ${references.map(targetOf)}::text[])`;
}
