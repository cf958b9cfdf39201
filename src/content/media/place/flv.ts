import { damaged, type Patchable } from './patchable.js';
import { blankTag } from './place-names.js';

const SCRIPT_TAG = 18;
const HEAD_BYTES = 11;
/** A property's name follows its length, and is followed by the mark of a number or a string. */
// eslint-disable-next-line no-control-regex -- the text is binary data
const PROPERTY = /\0([\x01-\x7f])(?=([ -~]{1,127})([\0\x02]))/g;

/** Flash video keeps its tags as the properties of script objects. */
export function cleanFlv(file: Patchable): void {
  // Each tag is followed by its size, as is the header.
  for (let at = file.number(5, 4) + 4; at < file.size;) {
    const content = { start: at + HEAD_BYTES, end: at + HEAD_BYTES + file.number(at + 1, 3) };
    if (content.end > file.size) throw damaged('a tag does not fit', at);
    if ((file.number(at, 1) & 0x1f) === SCRIPT_TAG) cleanScript(file.part(content));
    at = content.end + 4;
  }
}

function cleanScript(script: Patchable): void {
  for (const { 1: length = '', 2: text = '', 3: mark, index } of script
    .text(0, script.size)
    .matchAll(PROPERTY)) {
    const name = { start: index + 2, end: index + 2 + text.length };
    if (length.charCodeAt(0) !== text.length || name.end + 3 > script.size) continue;
    const start = name.end + (mark === '\0' ? 1 : 3);
    const end = start + (mark === '\0' ? 8 : script.number(name.end + 1, 2));
    if (end <= script.size) blankTag(script, name, { start, end });
  }
}
