/** Cameras keep a place in boxes of their own making, so only boxes that are known to hold none are kept. */
import { isUtf8 } from 'node:buffer';
import {
  blankBox,
  type Box,
  boxAt,
  boxesIn,
  chunksOf,
  findBox,
  samplesOf,
  samplesOfFragment,
} from './mp4-boxes.js';
import { damaged, type Patchable, type Range, Uncleanable } from './patchable.js';
import { blankTag, hasCoordinates, namesPlace } from './place-names.js';

const KEPT = {
  file: /^(?:[fs]typ|moo[vf]|mdat|mfra|s[is][di]x|pdin|wide|prft)$/,
  movie: /^(?:mvhd|trak|mvex|iods|pssh|ctab|clip)$/,
  track: /^(?:tkhd|mdia|edts|tref|tapt|trgr|load|imap|matt|clip|txas|senc)$/,
  userData:
    /^(?:name|titl|auth|perf|dscp|cprt|gnre|albm|yrrc|rtng|clsf|chpl|kind|tsel|tagc|LOOP|SelO|AllF|WLOC|©(?:nam|ART|alb|aut|cmt|cpy|day|des|enc|gen|inf|swr|too|wrt))$/,
  metadata: /^(?:hdlr|keys|ilst)$/,
};
/** The `uuid` box that says how a 360° video is projected. */
const SPHERICAL = 'ffcc8263f8554a938814587a02521fdd';
/** By the type of their handler: pictures, sound, time codes and closed captions. */
const PLAYED = /^(?:vide|auxv|pict|soun|tmcd|clcp)$/;
/** By the format of their samples. */
const SUBTITLES = /^(?:tx3g|text|wvtt|stpp|mp4s)$/;

/** Does to one sample what its track calls for. */
type SampleCleaner = (sample: Range) => void;

export function cleanMp4(file: Patchable): void {
  let movie: Box | undefined;
  let media: Range | undefined;
  let end = 0;
  for (const box of wholeBoxes(file)) {
    if (box.type === 'moov') movie ??= box;
    if (box.type === 'mdat') media = { start: media?.start ?? box.start, end: box.end };
    end = box.end;
  }
  if (movie === undefined) throw damaged('its list of tracks is missing', end);
  if (findBox(file, movie, 'cmov') !== undefined) throw new Uncleanable('its list of tracks is compressed');
  keepOnly(file, movie, KEPT.movie);
  const tracks = [...boxesIn(file, movie)].filter(({ type }) => type === 'trak');
  for (const track of tracks) keepOnly(file, track, KEPT.track);
  const rest = { start: end, end: file.size };
  const mayGoOn = findBox(file, movie, 'mvex') !== undefined || file.text(rest.start + 4, 4) === 'mdat';
  if (mayGoOn && rest.start + 8 <= rest.end) throw damaged('a box does not fit', rest.start);
  cleanTracks(file, movie, tracks, media ?? { start: 0, end: 0 });
  // Only now is it known that nothing which plays lies outside `mdat`.
  keepOnly(file, { start: 0, end: rest.start }, KEPT.file, movie);
  file.fill(rest);
}

/** Some cameras write data of their own after the last box. */
function* wholeBoxes(file: Patchable): Generator<Box> {
  for (let box = boxAt(file, 0, file.size); box !== undefined; box = boxAt(file, box.end, file.size))
    yield box;
}

/** A `free` box is emptied too: an editor may have left an earlier `moov` in it. */
function keepOnly(file: Patchable, parent: Range, kept: RegExp, movie?: Box): void {
  for (const box of boxesIn(file, parent)) {
    if (box.type === 'udta' && kept !== KEPT.userData && kept !== KEPT.metadata) cleanUserData(file, box);
    else if (box.type === 'meta' && kept !== KEPT.metadata) cleanMetadata(file, box);
    else if (box.type === 'uuid' && file.peek(box.start, 16).toString('hex') === SPHERICAL) continue;
    else if (box.type === '\0\0\0\0') file.fill(box);
    else if (!kept.test(box.type) || (box.type === 'moov' && box.at !== movie?.at)) blankBox(file, box);
    else if (kept === KEPT.userData && hasCoordinates(file, box)) blankBox(file, box);
  }
}

/** Nothing in it is needed to play the file, so one that cannot be read goes as a whole. */
function cleanUserData(file: Patchable, box: Box): void {
  try {
    keepOnly(file, box, KEPT.userData);
  } catch (error) {
    if (!(error instanceof Uncleanable)) throw error;
    blankBox(file, box);
  }
}

/** An item of `ilst` is named by its type, by its number in `keys`, or by a `name` inside it. */
function cleanMetadata(file: Patchable, box: Box): void {
  // QuickTime's has no version before its boxes.
  const content = { start: box.start + (file.text(box.start, 4) === '\0\0\0\0' ? 4 : 0), end: box.end };
  keepOnly(file, content, KEPT.metadata);
  const keyList = findBox(file, content, 'keys');
  const keys = keyList === undefined ? [] : [...boxesIn(file, { ...keyList, start: keyList.start + 8 })];
  const items = findBox(file, content, 'ilst');
  if (items === undefined) return;
  for (const item of boxesIn(file, items)) {
    const key = keys[file.number(item.at + 4, 4) - 1];
    const name = item.type === '----' ? findBox(file, item, 'name') : key;
    const isNamed = item.type === 'free' || namesPlace((name && file.textIn(name)) || item.type);
    if (isNamed || (item.type !== 'covr' && hasCoordinates(file, item))) blankBox(file, item);
  }
  for (const key of keys) blankTag(file, key, { start: key.end, end: key.end });
}

/** A track of data, such as `gpmd`, `camm` or `mebx`, loses its samples. Subtitles lose those that give a position. */
function cleanTracks(file: Patchable, movie: Box, tracks: readonly Box[], media: Range): void {
  const checkWithin = ({ start, end }: Range): void => {
    if (start < media.start || end > media.end) throw damaged('a track points outside the recording', start);
  };
  const fragmented = findBox(file, movie, 'mvex');
  const cleaners = new Map<number, SampleCleaner>();
  for (const track of tracks) {
    const handler = findBox(file, track, 'mdia', 'hdlr');
    const table = findBox(file, track, 'mdia', 'minf', 'stbl');
    if (handler === undefined || table === undefined) continue;
    const formats = findBox(file, table, 'stsd');
    const format = formats === undefined ? '' : file.text(formats.start + 12, 4);
    if (PLAYED.test(file.text(handler.start + 8, 4))) {
      for (const start of chunksOf(file, table)) checkWithin({ start, end: start });
      continue;
    }
    const isData = !SUBTITLES.test(format);
    const hasCaptions = format === 'tx3g' || format === 'text';
    const clean: SampleCleaner = (sample) => {
      if (!isData && !hasCoordinates(file, sample) && (!hasCaptions || isCaption(file, sample))) return;
      checkWithin(sample);
      if (hasCaptions) blankCaption(file, sample);
      else file.fill(sample);
    };
    for (const sample of samplesOf(file, table)) clean(sample);
    const head = findBox(file, track, 'tkhd');
    // A fragment of a track that is not there would be an error.
    if (fragmented === undefined && isData) blankBox(file, track);
    else if (head !== undefined)
      cleaners.set(file.number(head.start + (file.number(head.start, 1) === 1 ? 20 : 12), 4), clean);
  }
  if (fragmented === undefined || cleaners.size === 0) return;
  const defaults = [...boxesIn(file, fragmented)].filter(({ type }) => type === 'trex');
  const sizes = new Map(defaults.map(({ start }) => [file.number(start + 4, 4), file.number(start + 16, 4)]));
  for (const box of wholeBoxes(file))
    if (box.type === 'moof')
      for (const [id, sample] of samplesOfFragment(file, box, sizes)) cleaners.get(id)?.(sample);
}

/** A player would take zeros after an empty text for a damaged box, so it becomes a caption of spaces. */
function blankCaption(file: Patchable, sample: Range): void {
  file.fill(sample, 0x20);
  const length = Math.min(sample.end - sample.start - 2, 0xffff);
  if (length >= 0) file.write(sample.start, Buffer.of(length >> 8, length & 0xff));
}

/** A length, so much text, and at most boxes that style it. Dashboard cameras put binary records in such tracks. */
function isCaption(file: Patchable, { start, end }: Range): boolean {
  const textEnd = end - start < 2 ? Infinity : start + 2 + file.number(start, 2);
  if (textEnd > end) return false;
  const text = file.read(start + 2, textEnd - start - 2);
  const isText =
    isUtf8(text) ||
    /^(?:feff|fffe)/.test(text.toString('hex', 0, 2)) ||
    !/[^\t\n\r -\xff]/.test(text.toString('latin1'));
  return isText && (textEnd === end || /^[a-z]{4}$/.test(boxAt(file, textEnd, end)?.type ?? ''));
}
