import { readFileSync, writeFileSync } from 'node:fs';
import { apiBreaks, currentApi } from './api.js';
import { currentNames, nameBreaks } from './names.js';
import { currentTypes } from './type-surface.js';
import { typeBreaks } from './types.js';

/** Each is a file of promises. `describe` gives what it would hold now, and `breaks` compares two such texts. */
export const INTERFACES = [
  { name: 'openapi.json', describe: currentApi, breaks: apiBreaks },
  { name: 'types.d.ts', describe: currentTypes, breaks: typeBreaks },
  { name: 'names.txt', describe: currentNames, breaks: nameBreaks },
].map((one) => ({ ...one, file: new URL(`recorded/${one.name}`, import.meta.url) }));

/** Writes every file anew, or none if that would break a promise. */
export async function refresh(interfaces, { overwrite = false } = {}) {
  const current = await Promise.all(interfaces.map(async (one) => ({ ...one, text: await one.describe() })));
  const broken = overwrite
    ? []
    : current.flatMap(({ file, breaks, text }) => breaks(readFileSync(file, 'utf8'), text));
  if (broken.length > 0)
    throw new Error(`Nothing was recorded, as this breaks promises:\n${broken.join('\n')}`);
  for (const { file, text } of current) writeFileSync(file, text);
}
