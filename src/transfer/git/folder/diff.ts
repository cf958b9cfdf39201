import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { MOST_EDITS } from '../../../core/blocks/three-way.js';
import type { Disk } from './disk.js';
import { BrokenFiles, type Conflict } from './errors.js';
import { readFolder } from './folder.js';
import { writeItem } from './item-file.js';
import { compare, NONE, type Pair } from './pair.js';
import type { Server } from './server.js';

export interface Difference {
  readonly file: string;
  readonly changedIn: 'folder' | 'server' | 'both';
  /** The one side that has it, if the other does not. */
  readonly onlyIn: 'folder' | 'server' | null;
  readonly serverChange: Conflict | null;
  /** Unified, from the server's version to the folder's. */
  readonly patch: string;
}

export interface DiffResult {
  readonly files: readonly Difference[];
  /** Unpublished work that the folder does not have, and that the patches do not show. */
  readonly drafts: readonly Conflict[];
}

export async function diff(disk: Disk, server: Server, { drafts = false } = {}): Promise<DiffResult> {
  const folder = await readFolder(disk);
  if (folder.problems.length > 0) throw new BrokenFiles(folder.problems);
  const { pairs } = await compare(folder, server);
  const theirsOf = (pair: Pair): string => (drafts ? pair.draft?.digest : undefined) ?? pair.live;
  const differing = pairs.filter((pair) => pair.local !== theirsOf(pair));
  return {
    files: await server.forEach(differing, (pair) => describe(pair, theirsOf(pair), server)),
    drafts: drafts ? [] : pairs.filter((pair) => !pair.mayReplaceDraft).map((pair) => pair.draftConflict),
  };
}

async function describe(pair: Pair, theirs: string, server: Server): Promise<Difference> {
  const { type, path, file, local } = pair;
  const before = theirs === NONE ? undefined : writeItem(type, (await server.content(pair, theirs)).content);
  const after = file && writeItem(type, file.content);
  const isDraft = theirs !== pair.live;
  const isKnown = isDraft ? pair.mayReplaceDraft : pair.mayReplaceLive;
  const isUnedited = [pair.base, pair.live].includes(local);
  return {
    file: path,
    changedIn: isKnown ? 'folder' : isUnedited ? 'server' : 'both',
    onlyIn: before === undefined ? 'folder' : after === undefined ? 'server' : null,
    serverChange: isKnown ? null : isDraft ? pair.draftConflict : pair.liveConflict,
    patch: patchOf(path, before, after),
  };
}

function patchOf(path: string, before: string | undefined, after: string | undefined): string {
  const from = before === undefined ? '/dev/null' : `server/${path}`;
  const to = after === undefined ? '/dev/null' : `folder/${path}`;
  // Against nothing, a text of any length is quick to compare.
  const maxEditLength = before === undefined || after === undefined ? Infinity : MOST_EDITS;
  const options = { context: 3, maxEditLength, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(from, to, before ?? '', after ?? '', undefined, undefined, options);
  return patch ?? `--- ${from}\n+++ ${to}\nOver ${MOST_EDITS.toLocaleString('en')} lines differ.\n`;
}
