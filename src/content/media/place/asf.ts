/** WMV and WMA. */
import { damaged, type Patchable, type Range } from './patchable.js';
import { blankTag } from './place-names.js';

/** By the first four bytes of their GUIDs. */
const OBJECTS = { extension: 0x5fbf03b5, description: 0xd2d0a440, metadata: 0xc5f8cbea, library: 0x44231c94 };
const HEAD_BYTES = 24;

export function cleanAsf(file: Patchable): void {
  const header = file.part({ start: 0, end: file.number(16, 8, true) });
  for (let at = HEAD_BYTES + 6; at < header.size;) {
    const [kind, size] = [header.number(at, 4, true), header.number(at + 16, 8, true)];
    if (size < HEAD_BYTES) throw damaged('an object is too short', at);
    const content = header.part({ start: at + HEAD_BYTES, end: at + size });
    if (kind === OBJECTS.description) cleanAttributes(content, true);
    else if (kind === OBJECTS.metadata || kind === OBJECTS.library) cleanAttributes(content, false);
    // The objects within an extension follow 22 bytes of its own.
    at += kind === OBJECTS.extension ? HEAD_BYTES + 22 : size;
  }
}

/** A description has each length before its text. A record has both in a head of 12 bytes. */
function cleanAttributes(list: Patchable, isDescription: boolean): void {
  const counted = (start: number, lengthAt: number, width = 2): Range => ({
    start,
    end: start + list.number(lengthAt, width, true),
  });
  for (let at = 2, left = list.number(0, 2, true); left > 0; left--) {
    const name = isDescription ? counted(at + 2, at) : counted(at + 12, at + 4);
    const value = isDescription ? counted(name.end + 4, name.end + 2) : counted(name.end, at + 8, 4);
    const isPicture = list.textIn(name).replaceAll('\0', '').endsWith('/Picture');
    if (!isPicture) blankTag(list, name, value);
    at = value.end;
  }
}
