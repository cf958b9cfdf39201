/** How tags name a place, in any format. Text comes as Latin-1, in which UTF-16 has a zero beside each letter. */
import type { Patchable, Range } from './patchable.js';

const PLACE_NAME =
  /gps|(?<!al|re)location|latitude|longitude|altitude|coordinat|geo[_ ]?(?:tag|pos|data)|iso.?6709|xyz$|(?:^|[^a-z])(?:city|state|country(?:code)?|place|venue|lat|lo?ng?|loci|iarl|loca)$/i;
/** ISO 6709, two precise numbers, degrees and minutes, or a number that is called a latitude. */
const COORDINATES =
  /[+-]\d{1,6}\.\d{1,20}[+-]\d{1,7}\.\d|(?<![\d:])\d{1,2}\.\d{4,20}\D{1,16}\d{1,3}\.\d{4}|\d(?:\xc2?\xb0| deg) ?\d{1,2}(?:\.\d{1,9})?(?:'|\xe2\x80\xb2)|\b(?:gps|latitude)\W{1,4}[NS]?\d{1,4}\.\d/i;
/** Of a longer value, such as a picture, only so much is looked at. */
const JUDGED_BYTES = 64 * 1024;

export function namesPlace(name: string): boolean {
  return PLACE_NAME.test(name.replaceAll('\0', ''));
}

export function hasCoordinates(file: Patchable, { start, end }: Range): boolean {
  return COORDINATES.test(file.text(start, Math.min(end - start, JUDGED_BYTES)).replaceAll('\0', ''));
}

/** For a part of unknown meaning: only text that says nothing of a place is known to be harmless. */
export function isHarmlessText(file: Patchable, range: Range): boolean {
  if (range.end - range.start > JUDGED_BYTES) return false;
  const text = file.textIn(range).replace(/\0+$/, '');
  return !/[^\t\n\r -\xff]/.test(text) && !namesPlace(text) && !hasCoordinates(file, range);
}

/** Overwrites a tag that names or holds a place. Both stay valid as UTF-8, as UTF-16 and as a number. */
export function blankTag(file: Patchable, name: Range, value: Range): void {
  const text = file.textIn(name);
  if (!namesPlace(text) && !hasCoordinates(file, value)) return;
  file.write(name.start, text.replace(/[^\0]/g, '_'));
  file.fill(value, 0x20);
}
