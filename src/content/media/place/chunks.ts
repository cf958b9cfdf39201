/** AVI, WAV, AIFF and CAF, which are all runs of named chunks. */
import { cleanId3 } from './audio-tags.js';
import { damaged, type Patchable, type Range } from './patchable.js';
import { hasCoordinates, isHarmlessText, namesPlace } from './place-names.js';

interface Dialect {
  readonly firstAt: number;
  readonly sizeBytes: number;
  readonly isLittleEndian: boolean;
  /** A chunk of an odd size is followed by a spare byte. */
  readonly isPadded: boolean;
  /** What it takes to play the file. */
  readonly needed: RegExp;
  /** Made of numbers and text, with no field for a place. */
  readonly described?: RegExp;
  /** The name of a chunk that readers pass over. */
  readonly filler: string;
}

const RIFF: Dialect = {
  firstAt: 12,
  sizeBytes: 4,
  isLittleEndian: true,
  isPadded: true,
  needed:
    /^(?:fmt |data|fact|ds64|cue |smpl|inst|plst|acid|PEAK|chna|avih|str[hfd]|indx|idx1|vprp|dmlh|ix..|..ix|[\da-f]{2}(?:d[bc]|wb|pc|__|xx|sb))$/i,
  described: /^(?:bext|cart|labl|note|ltxt)$/,
  filler: 'JUNK',
};
const AIFF: Dialect = {
  ...RIFF,
  isLittleEndian: false,
  needed: /^(?:COMM|SSND|FVER|INST|CHAN|PEAK|wave)$/,
  described: /^(?:MARK|COMT)$/,
  filler: 'FLLR',
};
const CAF: Dialect = {
  firstAt: 8,
  sizeBytes: 8,
  isLittleEndian: false,
  isPadded: false,
  needed: /^(?:desc|data|pakt|kuki|chan|mark|regn|inst|peak)$/,
  filler: 'free',
};

/** Any chunk that is not needed is kept only if it is seen to hold no place. */
export function cleanChunks(file: Patchable): void {
  const dialect = file.text(0, 4) === 'caff' ? CAF : file.text(0, 4) === 'FORM' ? AIFF : RIFF;
  const { sizeBytes, isLittleEndian, needed, described, filler } = dialect;
  let declaredEnd = dialect === CAF ? Infinity : 8 + file.number(4, 4, isLittleEndian);
  for (let at = dialect.firstAt; at + 4 + sizeBytes <= file.size;) {
    const [id, size] = [file.text(at, 4), file.number(at + 4, sizeBytes, isLittleEndian)];
    const start = at + 4 + sizeBytes;
    // A long AVI goes on in further parts.
    if (id === 'RIFF') declaredEnd = start + size;
    if (id === 'LIST' || id === 'RIFF') {
      at = start + 4;
      continue;
    }
    const chunk = { start, end: /^(?:data|SSND)$/.test(id) ? endOfSound(file, start, size) : start + size };
    if (chunk.end > file.size || !/^[ -~]{4}$/.test(id)) {
      // Some cameras write data of their own after the last chunk.
      if (at < declaredEnd || declaredEnd <= dialect.firstAt) throw damaged('a chunk does not fit', at);
      file.fill({ start: at, end: file.size });
      return;
    }
    if (/^id3 $/i.test(id)) cleanId3(file.part(chunk), 0);
    else if (/^\d\d/.test(id) && !needed.test(id)) cleanStreamChunk(file, chunk);
    else if (!needed.test(id)) {
      const isHarmless =
        described?.test(id) === true ? !hasCoordinates(file, chunk) : isHarmlessText(file, chunk);
      if (!isHarmless || namesPlace(id)) {
        file.write(at, filler);
        file.fill(chunk);
      }
    }
    at = chunk.end + (dialect.isPadded ? (chunk.end - start) % 2 : 0);
  }
}

/** A recorder that cannot go back leaves the size open, and RF64 keeps it in its first chunk. */
function endOfSound(file: Patchable, start: number, size: number): number {
  const known = size === 0xffffffff && file.text(12, 4) === 'ds64' ? file.number(28, 8, true) : size;
  return known === 0 || known >= 0x7fff0000 ? file.size : start + known;
}

/** Of a stream of text or data in an AVI. It keeps its name, by which the index knows it. */
function cleanStreamChunk(file: Patchable, chunk: Range): void {
  const isSubtitle = file.text(chunk.start, 4) === 'GAB2' && !hasCoordinates(file, chunk);
  if (!isSubtitle && !isHarmlessText(file, chunk)) file.fill(chunk);
}
