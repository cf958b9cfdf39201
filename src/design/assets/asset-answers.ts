import { surrogateKey, TOPICS } from '../../core/site/topics.js';
import type { AssetKind } from '../../core/templates/asset-names.js';
import { type Answer, fileAnswer } from '../../delivery/http/answer.js';
import { type Coding, codingsFor, compress, inCoding } from '../../delivery/http/compression.js';

export const ASSET_TYPES: Readonly<Record<AssetKind, string>> = {
  stylesheet: 'text/css; charset=utf-8',
  script: 'text/javascript; charset=utf-8',
};
/** The first visitor waits for it, so that no CDN keeps a plain copy for a year. 11 would take seconds. */
const BROTLI_QUALITY = 9;

/** One file's answers. Each coding is made once, when it is first asked for. */
export class AssetAnswers {
  readonly #plain: Answer;
  readonly #compressed: Partial<Record<Coding, Promise<Answer>>> = {};

  constructor(
    readonly body: Buffer,
    type: string,
    siteId: string,
  ) {
    this.#plain = fileAnswer(body, type, {
      vary: 'Accept-Encoding',
      'surrogate-key': surrogateKey(siteId, TOPICS.everything),
      // A preview's frame has no origin, and a browser fetches modules with CORS.
      'access-control-allow-origin': '*',
      'cross-origin-resource-policy': 'cross-origin',
    });
  }

  async answer(cacheControl: string, acceptEncoding?: string): Promise<Answer> {
    const [coding] = codingsFor(this.body, acceptEncoding);
    const answer =
      coding === undefined ? this.#plain : await (this.#compressed[coding] ??= this.#compress(coding));
    return { ...answer, headers: { ...answer.headers, 'cache-control': cacheControl } };
  }

  async #compress(coding: Coding): Promise<Answer> {
    return inCoding(this.#plain, coding, await compress(this.body, coding, BROTLI_QUALITY));
  }
}
