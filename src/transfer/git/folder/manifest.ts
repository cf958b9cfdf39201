import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { Move, Reference } from '../../../platform/http/fields.js';
import { FolderId } from '../server/push.schemas.js';
import type { Disk } from './disk.js';
import { FolderError } from './errors.js';
import { checkJson, readJson, writeJson } from './json-file.js';

export const MANIFEST = 'masterpage.json';
const FORMAT = 1;

const Manifest = z.strictObject({
  format: z.literal(FORMAT),
  /** Clones of one folder share it, and so know each other's pushes. */
  id: FolderId.default(''),
  /** From a layout's old name to its new one. */
  renames: z.record(Reference, Reference).default({}),
  /** By layout. */
  moves: z.record(Reference, Move).default({}),
});

export type Manifest = z.infer<typeof Manifest>;

export async function readManifest(disk: Disk): Promise<Manifest | undefined> {
  const text = await disk.read(MANIFEST);
  if (text === undefined) return undefined;
  const json = readJson(MANIFEST, text);
  const { format = FORMAT } = z.object({ format: z.int() }).safeParse(json).data ?? {};
  if (format > FORMAT)
    throw new FolderError(
      `This folder has format ${format}, and this Masterpage knows ${FORMAT}. Upgrade it.`,
    );
  return checkJson(MANIFEST, Manifest, json);
}

export function newManifest(): Manifest {
  return Manifest.parse({ format: FORMAT, id: randomBytes(8).toString('hex') });
}

/** Written once. From then on the file is its authors'. */
export function writeManifest(disk: Disk, { format, id }: Manifest): Promise<void> {
  return disk.write(MANIFEST, writeJson({ format, id }));
}
