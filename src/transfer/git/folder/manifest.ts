import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { Move, Reference } from '../../../platform/http/fields.js';
import { FolderId } from '../server/push.schemas.js';
import type { Disk } from './disk.js';
import { FolderError } from './errors.js';
import { checkJson, readJson, writeJson } from './json-file.js';

export const MANIFEST = 'masterpage.json';
/** Format 1 holds only layouts, components and assets. */
export const FORMAT = 2;

const Manifest = z.strictObject({
  format: z.literal([1, FORMAT]),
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

/** Makes the file, or raises its format. The rest of it is its authors'. */
export async function writeManifest(disk: Disk, { id }: Manifest): Promise<void> {
  const text = (await disk.read(MANIFEST))?.replace(/("format"\s*:\s*)1\b/, `$1${FORMAT}`);
  await disk.write(MANIFEST, text ?? writeJson({ format: FORMAT, id }));
}
