import { Inject, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import pLimit from 'p-limit';
import { Problem } from '../../platform/http/problem.js';
import { withSpooledBody } from '../../platform/http/uploads.js';
import {
  DEFAULT_UPLOAD_MEGABYTES,
  SERVER_OPTIONS,
  type ServerOptions,
} from '../../platform/settings/server-options.js';
import { detectType, HEAD_BYTES } from './content/detect-type.js';
import { cleanRaster, tooLarge } from './content/raster.js';
import { cleanSvg } from './content/svg.js';
import { MEDIA_LIMITS } from './limits.js';
import { withoutPlace } from './place/without-place.js';
import { Blobs } from './storage/blobs.js';
import { type Bytes, gather, inMemory, onDisk } from './storage/byte-store.js';

/** All that follows from a file's bytes. */
export interface StoredFile {
  readonly blobId: string;
  /** An image as it arrived, which may say where it was taken. It is `blobId` if cleaning changed nothing. */
  readonly originalId: string | null;
  readonly type: string;
  readonly width: number | null;
  readonly height: number | null;
  readonly animated: boolean;
  readonly hasAlpha: boolean;
}

/** These formats have no place for metadata, and are kept as plain files. */
const PLAIN_IMAGES = ['image/x-icon', 'image/bmp'];

/** Turns bytes into content that is safe to serve, and stores it. No transaction is open meanwhile. */
@Injectable()
export class MediaIntake {
  readonly mostBytes: number;
  /** Cleaning has a whole image in memory. */
  readonly #oneAtATime = pLimit(1);
  #uploads = 0;

  constructor(
    private readonly blobs: Blobs,
    @Inject(SERVER_OPTIONS) { uploadMegabytes = DEFAULT_UPLOAD_MEGABYTES }: ServerOptions,
  ) {
    this.mostBytes = uploadMegabytes * 1_000_000;
  }

  async fromRequest(request: Request): Promise<StoredFile> {
    if (this.#uploads >= MEDIA_LIMITS.uploadsAtOnce)
      throw Problem.of('server-busy', 'Too many uploads are under way. Try again.', { retryAfter: 5 });
    this.#uploads++;
    try {
      return await withSpooledBody(request, this.mostBytes, (path, size) => this.#take(onDisk(path, size)));
    } finally {
      this.#uploads--;
    }
  }

  async fromBuffer(buffer: Buffer): Promise<StoredFile> {
    if (buffer.length > this.mostBytes) throw tooLarge('A file', this.mostBytes, 'bytes');
    return this.#take(inMemory(buffer));
  }

  async #take(given: Bytes): Promise<StoredFile> {
    if (given.size === 0) throw Problem.of('invalid-request', 'The file is empty.');
    const type = await detectType(await gather(given.pieces(), Math.min(given.size, HEAD_BYTES)));
    if (!type.startsWith('image/') || PLAIN_IMAGES.includes(type)) {
      const { blobId } = await withoutPlace(given, (bytes) => this.blobs.add(bytes));
      return { blobId, originalId: null, type, width: null, height: null, animated: false, hasAlpha: false };
    }
    const isSvg = type === 'image/svg+xml';
    const most = isSvg ? MEDIA_LIMITS.svgBytes : MEDIA_LIMITS.imageBytes;
    if (given.size > most) throw tooLarge(isSvg ? 'An SVG' : 'An image', most, 'bytes');
    return this.#oneAtATime(async () => {
      const whole = await gather(given.pieces(), given.size);
      const { bytes, ...facts } = await (isSvg ? cleanSvg(whole) : cleanRaster(whole, type));
      const [{ blobId }, original] = await Promise.all([
        this.blobs.add(inMemory(bytes)),
        bytes.equals(whole) ? undefined : this.blobs.add(inMemory(whole)),
      ]);
      return { blobId, originalId: original?.blobId ?? blobId, type, ...facts };
    });
  }
}
