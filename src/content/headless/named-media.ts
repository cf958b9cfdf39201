import type { RecordReading } from '../../delivery/memory/record-store.js';
import { LIMITS, MEDIA } from '../../engine/index.js';
import type { MediaFacts } from '../media/media.schemas.js';
import { describeFile } from '../media/media.views.js';

const ID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** The site's files whose ids stand anywhere in `content`, by id. `base` goes before their paths. */
export async function mediaNamedIn(
  content: unknown,
  reading: RecordReading,
  base: string,
): Promise<Record<string, MediaFacts>> {
  const ids = [...new Set(JSON.stringify(content).match(ID))].slice(0, LIMITS.records);
  for (const id of ids) reading.read(MEDIA, id);
  await reading.loadMissing();
  return Object.fromEntries(
    ids.flatMap((id) => {
      const file = reading.read(MEDIA, id) ?? null;
      return file === null ? [] : [[id, describeFile(file, base)]];
    }),
  );
}
