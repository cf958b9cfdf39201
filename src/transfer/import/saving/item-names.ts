import { splitEnding } from '../../../core/templates/asset-names.js';
import { type Design, NAMED_TYPES, type NamedType } from '../../../core/templates/design.js';
import { foldCase } from '../../../engine/index.js';
import { isId } from '../../../platform/http/fields.js';
import type { Conversion } from '../conversion/plan.js';
import type { EarlierItems } from '../earlier-items.js';

const LONGEST_STEM = 88;

/** Gives each file the name that it had before, or one that nothing on the site has. */
export function nameGiver(design: Design, earlier: EarlierItems): Conversion['nameFor'] {
  const taken = new Set(
    NAMED_TYPES.flatMap((type) => design[`${type}s`].map(({ name }) => `${type} ${foldCase(name)}`)),
  );
  const given = new Map(
    earlier.all.flatMap(({ type, key, name, isDeleted }) => (isDeleted ? [] : [[`${type} ${key}`, name]])),
  );
  return (type, key, wanted) => {
    let name = given.get(`${type} ${key}`);
    const [stem, ending] = partsOf(type, wanted);
    for (let number = 1; name === undefined; number++) {
      const candidate = `${stem}${number === 1 ? '' : `-${number}`}${ending}`;
      if (!taken.has(`${type} ${foldCase(candidate)}`) && !isId(candidate)) name = candidate;
    }
    taken.add(`${type} ${foldCase(name)}`);
    given.set(`${type} ${key}`, name);
    return name;
  };
}

function partsOf(type: NamedType, wanted: string): [stem: string, ending: string] {
  const [whole, ending] = type === 'asset' ? splitEnding(wanted) : [wanted, ''];
  const parts = whole.slice(-LONGEST_STEM).split('/');
  const clean = parts.map(
    (part) => part.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-').replace(/^[\p{M}.-]+/u, '') || '_',
  );
  // An asset's name cannot look as if it had a fingerprint.
  return [clean.join('/').replace(/\.(?=[\da-f]{16}$)/i, '-'), ending.toLowerCase()];
}
