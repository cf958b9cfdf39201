import { closeSync, openSync } from 'node:fs';
import { answerJobs } from '../../../platform/threads/job-thread.js';
import { Patchable, Uncleanable } from './patchable.js';
import { removePlaceFromPhoto, removePlaceFromRecording } from './remove-place.js';

/** The file is changed where it lies. */
export interface PlaceJob {
  readonly path: string;
  readonly kind: 'photo' | 'recording';
}

export interface PlaceResult {
  readonly isChanged: boolean;
  /** Why a place may be left in it. */
  readonly obstacle?: string;
}

answerJobs(({ path, kind }: PlaceJob): PlaceResult => {
  const descriptor = openSync(path, 'r+');
  const file = Patchable.ofFile(descriptor);
  try {
    (kind === 'photo' ? removePlaceFromPhoto : removePlaceFromRecording)(file);
    return { isChanged: file.isChanged };
  } catch (error) {
    if (error instanceof Uncleanable) return { isChanged: file.isChanged, obstacle: error.message };
    throw error;
  } finally {
    closeSync(descriptor);
  }
});
