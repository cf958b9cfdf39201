import { Inject, Injectable } from '@nestjs/common';
import type { OutgoingHttpHeaders } from 'node:http';
import type { Shown } from '../../core/items/data-store.js';
import { surrogateKey, TOPICS } from '../../core/site/topics.js';
import { IMMUTABLE, REVALIDATE } from '../../delivery/http/answer.js';
import { sendNotice, sendRedirect } from '../../delivery/http/responses.js';
import { RecordReading, RecordStore } from '../../delivery/memory/record-store.js';
import type { FileRequest } from '../../delivery/site-files.js';
import {
  encodeUrlPart,
  endingOf,
  fingerprintOf,
  formatsOf,
  isImage,
  MEDIA,
  MEDIA_FOLDER,
  MediaAddresses,
  type MediaFile,
  RATIOS,
  sizeNameOf,
  variantsOf,
} from '../../engine/index.js';
import { isId } from '../../platform/http/fields.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { REQUESTED_MEDIA } from './media-records.js';
import { answersByConditions, type BlobHeaders, PLAYED, sendBlob } from './send-blob.js';
import { Blobs } from './storage/blobs.js';
import { VariantMaker } from './variant-maker.js';

/** A document gets an origin of its own, runs no script and loads nothing. */
const INERT = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";
const SHOWN = /^(?:image\/|font\/|text\/(?:plain|vtt)$)/;
/** Whatever a browser might take for a page. */
const MARKUP = /^(?!image\/).*[/+](?:html|xml)$/;

/** Answers the addresses below /_masterpage/media/. */
@Injectable()
export class MediaServer {
  constructor(
    private readonly records: RecordStore,
    private readonly blobs: Blobs,
    private readonly variants: VariantMaker,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  /** A preview gives the `drafts` that it shows. */
  async serve(asked: FileRequest, drafts: readonly Shown[] = []): Promise<'sent' | undefined> {
    const [id = '', ...rest] = asked.path.split('/');
    const name = rest.pop() ?? '';
    const [fingerprint, size] = rest;
    const file =
      isId(id) && rest.length <= 2 ? await this.#find(asked.site.id, id.toLowerCase(), drafts) : null;
    if (file === null) return undefined;
    const ratio = RATIOS.find((one) => one.replace(':', 'x') === size?.split('-')[1]);
    const current = fingerprintOf(file, ratio);
    if (fingerprint !== undefined && fingerprint !== current) return this.#sendOnward(asked, file);

    const headersFor = (tag: string, handling: OutgoingHttpHeaders): BlobHeaders => ({
      ...cachingOf(asked, file, fingerprint !== undefined),
      ...handling,
      etag: `"${tag}"`,
    });
    if (size === undefined) {
      await sendBlob(asked, this.blobs, file, headersFor(current, handlingOf(file.type, file.name)));
      return 'sent';
    }

    const format = formatsOf(file).find((one) => name.endsWith(`.${endingOf(one)}`));
    const variant = format && variantsOf(file, format, ratio).find((one) => sizeNameOf(one) === size);
    if (variant === undefined || !isImage(file)) return undefined;
    const headers = headersFor(`${current}-${size}-${variant.format}`, handlingOf(`image/${variant.format}`));
    // Asked before the size is made.
    if (answersByConditions(asked, headers)) return 'sent';
    const blob = await this.variants.get(file, variant);
    if (blob === undefined) sendNotice(asked.response, 503);
    else await sendBlob(asked, this.blobs, blob, headers);
    return 'sent';
  }

  async #find(siteId: string, id: string, drafts: readonly Shown[]): Promise<MediaFile | null> {
    const records = this.records.withDrafts(drafts);
    const kept = records.get(siteId, MEDIA.name, id);
    if (kept !== undefined) return kept.value as MediaFile | null;
    const reading = new RecordReading(records, siteId);
    // One that exists is worth keeping for the next request.
    return (await reading.fetch(REQUESTED_MEDIA, id)) && reading.fetch(MEDIA, id);
  }

  /** A page that was cached before the file was replaced, or its focal point moved, still shows it. */
  #sendOnward({ response, target, path, isPreview }: FileRequest, file: MediaFile): 'sent' {
    const below = new MediaAddresses(file, '').permalink.slice(MEDIA_FOLDER.length);
    const folder = isPreview
      ? target.rawPath.slice(0, -path.length)
      : (this.options.basePath ?? '') + MEDIA_FOLDER;
    sendRedirect(response, folder + below, 302);
    return 'sent';
  }
}

function cachingOf(
  { site, isPreview }: FileRequest,
  { id }: MediaFile,
  isFingerprinted: boolean,
): OutgoingHttpHeaders {
  const policy = isFingerprinted ? IMMUTABLE : REVALIDATE;
  const key = surrogateKey(site.id, TOPICS.media(id));
  return isPreview
    ? { 'cache-control': policy.replace('public', 'private') }
    : { 'cache-control': policy, 'surrogate-key': key, 'cache-tag': key };
}

function handlingOf(type: string, name?: string): OutgoingHttpHeaders {
  const disposition = PLAYED.test(type) || SHOWN.test(type) ? 'inline' : 'attachment';
  const charset = type.startsWith('text/') ? '; charset=utf-8' : '';
  return {
    'content-type': MARKUP.test(type) ? 'application/octet-stream' : type + charset,
    'x-content-type-options': 'nosniff',
    // Preview frames have an opaque origin, and headless clients their own.
    'access-control-allow-origin': '*',
    'cross-origin-resource-policy': 'cross-origin',
    ...(!PLAYED.test(type) && { 'content-security-policy': INERT }),
    ...(name !== undefined && {
      'content-disposition': `${disposition}; filename*=UTF-8''${encodeUrlPart(name)}`,
    }),
  };
}
