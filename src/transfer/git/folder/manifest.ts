import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { Move, Reference } from '../../../platform/http/fields.js';
import { Problem } from '../../../platform/http/problem.js';
import { parseInput } from '../../../platform/http/validation.js';
import { FolderId } from '../server/push.schemas.js';
import type { Disk } from './disk.js';
import { broken, FolderError, positionIn } from './errors.js';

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

export function readJson(file: string, text: string, onConflict = 'Keep what should stay.'): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const marker = text.search(/^<{7}/m);
    if (marker >= 0)
      throw broken({
        file,
        ...positionIn(text, marker),
        code: 'conflict-markers',
        message: `This has conflict markers. ${onConflict}`,
      });
    const offset = /at position (\d+)/.exec(message)?.[1];
    const at = offset === undefined ? {} : positionIn(text, Number(offset));
    throw broken({
      file,
      ...at,
      code: 'invalid-json',
      message: `This is not valid JSON: ${message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ')}.`,
    });
  }
}

export function checkJson<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
  json: unknown,
): z.output<Schema> {
  try {
    return parseInput(schema, json);
  } catch (error) {
    throw error instanceof Problem ? broken({ file, code: 'invalid-json', message: error.message }) : error;
  }
}

export function writeJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
