import type { Named } from '../../core/items/kind.js';
import type { Work } from '../../core/work/work.js';
import { menuKind } from './menu.kind.js';

export function readMenu(work: Work, reference: string): Promise<Named> {
  return menuKind.find(work, reference);
}
