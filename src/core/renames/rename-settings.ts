import type { Site } from '../site/site.js';
import type { Work } from '../work/work.js';
import { carryRename, findReaders, refuseFor } from './carry-rename.js';

/** A setting that goes while another comes with the same value has been renamed, and templates follow it. */
export async function carrySettings(
  work: Work,
  before: Site['settings'],
  after: Site['settings'],
): Promise<void> {
  const added = new Set(Object.keys(after).filter((name) => !Object.hasOwn(before, name)));
  const unpaired = [];
  for (const name of Object.keys(before).filter((one) => !Object.hasOwn(after, one))) {
    const to = [...added].find((other) => after[other] === before[name]);
    if (to === undefined) unpaired.push(name);
    else await carryRename(work, { kind: 'setting', path: [name], to }, { subject: `the setting "${name}"` });
    added.delete(to ?? '');
  }
  for (const name of added.size > 0 ? unpaired : []) {
    refuseFor(
      await findReaders(work, { kind: 'setting', path: [name], to: name }),
      `The setting "${name}" cannot be replaced by one with another name and another value`,
      'To rename it, save the new name first and the new value afterwards. To remove it, save that on its own.',
    );
  }
}
