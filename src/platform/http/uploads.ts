import { createHash, type Hash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { Request } from 'express';
import { codeOf, messageOf } from '../database/startup-error.js';
import { KEY_HEADER } from './idempotency.js';
import { Problem } from './problem.js';
import { bodyTooLarge, readBody } from './slow-clients/read-body.js';
import { STREAM_BYTES, waitForSender } from './slow-clients/waiting-room.js';

const DECOMPRESSORS = new Map([
  ['gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

const digests = new WeakMap<Request, string>();

/** Of a call that has an idempotency key. Undefined until all of its body has been read. */
export function bodyDigestOf(request: Request): string | undefined {
  return digests.get(request);
}

function hashFor(request: Request): Hash | undefined {
  return request.get(KEY_HEADER) === undefined ? undefined : createHash('sha256');
}

/** For a route whose body is a file. Its path must also be among the uploads that the application leaves unparsed. */
export function TakesFile(mediaType: string, description: string): MethodDecorator {
  return applyDecorators(
    ApiConsumes(mediaType),
    ApiBody({ description, schema: { type: 'string', format: 'binary' } }),
  );
}

/** The whole body, whatever type it claims to have. */
export async function readBytes(request: Request, mostBytes: number): Promise<Buffer> {
  const read: unknown = request.body;
  const bytes = Buffer.isBuffer(read) ? read : await decompressed(request, mostBytes);
  const hash = hashFor(request);
  if (hash !== undefined) digests.set(request, hash.update(bytes).digest('base64'));
  return bytes;
}

async function decompressed(request: Request, mostBytes: number): Promise<Buffer> {
  const sent = await readBody(request, mostBytes);
  const coding = request.get('content-encoding')?.toLowerCase() ?? 'identity';
  if (coding === 'identity' || sent.length === 0) return sent;
  const unreadable = (cause: string): Problem =>
    Problem.of('invalid-request', `The request body cannot be read: ${cause}.`);
  const decompress = DECOMPRESSORS.get(coding);
  if (decompress === undefined) throw unreadable(`unsupported content encoding "${coding}"`);
  return decompress(sent, { maxOutputLength: mostBytes }).catch((error: unknown) => {
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? bodyTooLarge(mostBytes) : unreadable(messageOf(error));
  });
}

/** Streams the body to a temporary file, which lasts until `use` has finished. */
export async function withSpooledBody<Result>(
  request: Request,
  mostBytes: number,
  use: (path: string, size: number) => Promise<Result>,
): Promise<Result> {
  const isWrapped = typeof request.is('multipart') === 'string';
  if (isWrapped || (request.get('content-encoding') ?? 'identity') !== 'identity')
    throw Problem.of(
      'unsupported-media-type',
      'Send the file itself as the body: not in a form, and not compressed.',
    );
  if (Number(request.get('content-length')) > mostBytes) throw bodyTooLarge(mostBytes);

  let size = 0;
  const hash = hashFor(request);
  async function* pieces(): AsyncGenerator<Buffer> {
    const wait = waitForSender(request);
    wait.weigh(STREAM_BYTES);
    try {
      // Destroying the request would take the connection, and the refusal, with it.
      for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        if ((size += piece.length) > mostBytes) throw bodyTooLarge(mostBytes);
        wait.noteProgress();
        hash?.update(piece);
        yield piece;
      }
    } finally {
      wait.end();
    }
  }
  return withTemporaryFile(async (path) => {
    // A pipeline would fail before `pieces` had let go of the request, whose rest would then never be read.
    await writeFile(path, pieces()).catch((error: unknown) => {
      request.resume();
      throw request.readableAborted ? Problem.of('invalid-request', 'The upload was cut off.') : error;
    });
    if (hash !== undefined) digests.set(request, hash.digest('base64'));
    return use(path, size);
  });
}

/** The charset in the request's content type. */
export function charsetOf(request: Request): string | undefined {
  return /;\s*charset="?([\w-]+)/i.exec(request.get('content-type') ?? '')?.[1];
}

/** Gives `use` a path that only this user can reach. Whatever is there is removed once `use` has finished. */
export async function withTemporaryFile<Result>(use: (path: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'masterpage-upload-'));
  return use(join(folder, 'body')).finally(() => rm(folder, { recursive: true, force: true }));
}
