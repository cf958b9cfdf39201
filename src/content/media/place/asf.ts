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
    if (kind === OBJECTS.description) cleanAttributes(content, describedAt);
    else if (kind === OBJECTS.metadata || kind === OBJECTS.library) cleanAttributes(content, recordAt);
    // The objects within an extension follow 22 bytes of its own.
    at += kind === OBJECTS.extension ? HEAD_BYTES + 22 : size;
  }
}

type Attribute = [name: Range, value: Range];

function cleanAttributes(list: Patchable, attributeAt: (list: Patchable, at: number) => Attribute): void {
  for (let at = 2, left = list.number(0, 2, true); left > 0; left--) {
    const [name, value] = attributeAt(list, at);
    const isPicture = list.textIn(name).replaceAll('\0', '').endsWith('/Picture');
    if (!isPicture) blankTag(list, name, value);
    at = value.end;
  }
}

function describedAt(list: Patchable, at: number): Attribute {
  const end = at + 2 + list.number(at, 2, true);
  return [
    { start: at + 2, end },
    { start: end + 4, end: end + 4 + list.number(end + 2, 2, true) },
  ];
}

function recordAt(list: Patchable, at: number): Attribute {
  const end = at + 12 + list.number(at + 4, 2, true);
  return [
    { start: at + 12, end },
    { start: end, end: end + list.number(at + 8, 4, true) },
  ];
}
