import { surrogateKey, TOPICS } from '../../core/site/topics.js';
import type { AssetKind } from '../../core/templates/asset-names.js';
import { type Answer, entityTagOf } from '../../delivery/http/answer.js';
import {
  acceptedCodings,
  type Coding,
  compress,
  onItsOwn,
  SMALLEST_COMPRESSED_BYTES,
  tagInCoding,
} from '../../delivery/http/compression.js';

export const ASSET_TYPES: Readonly<Record<AssetKind, string>> = {
  stylesheet: 'text/css; charset=utf-8',
  script: 'text/javascript; charset=utf-8',
};
/** The first visitor waits for it, so that no CDN keeps a plain copy for a year. 11 would take seconds. */
const BROTLI_QUALITY = 9;

/** One file's answers. Each coding is made once, when it is first asked for. */
export class AssetAnswers {
  readonly #etag: string;
  readonly #compressed: Partial<Record<Coding, Promise<Buffer>>> = {};
  readonly #answers = new Map<string, Answer>();

  constructor(
    readonly body: Buffer,
    private readonly type: string,
    private readonly siteId: string,
  ) {
    this.#etag = entityTagOf(body);
  }

  async answer(cacheControl: string, acceptEncoding = ''): Promise<Answer> {
    const [coding] = this.body.length < SMALLEST_COMPRESSED_BYTES ? [] : acceptedCodings(acceptEncoding);
    const key = `${coding ?? ''} ${cacheControl}`;
    const known = this.#answers.get(key);
    if (known !== undefined) return known;

    const body =
      coding === undefined
        ? this.body
        : await (this.#compressed[coding] ??= compress(this.body, coding, BROTLI_QUALITY).then(onItsOwn));
    const headers = {
      'content-type': this.type,
      'content-length': String(body.length),
      ...(coding === undefined ? {} : { 'content-encoding': coding }),
      'x-content-type-options': 'nosniff',
      'cache-control': cacheControl,
      vary: 'Accept-Encoding',
      etag: coding === undefined ? this.#etag : tagInCoding(this.#etag, coding),
      'surrogate-key': surrogateKey(this.siteId, TOPICS.everything),
      // A preview's frame has no origin, and a browser fetches modules with CORS.
      'access-control-allow-origin': '*',
      'cross-origin-resource-policy': 'cross-origin',
    };
    const answer = { status: 200, headers, body, sharedUntil: Infinity, cdnSeconds: 0 };
    this.#answers.set(key, answer);
    return answer;
  }
}
