import { AwsV4Signer } from 'aws4fetch';
import { createHash } from 'node:crypto';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream/promises';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import type { S3Options } from '../../settings/server-options.js';
import { type Bytes, type ByteStore, inMemory } from './byte-store.js';

const SILENCE_MS = 30_000;
const ATTEMPTS = 3;
const RETRY_MS = 200;
const NO_BODY = inMemory(Buffer.alloc(0));

/** An object for each blob, in a bucket that stays private. */
export class S3Store implements ByteStore {
  constructor(private readonly options: S3Options) {}

  async write(id: string, bytes: Bytes): Promise<void> {
    (await this.#call('PUT', id, [200], { 'content-length': String(bytes.size) }, bytes)).resume();
  }

  async *read(id: string, start: number, end: number): AsyncIterable<Buffer> {
    // Some servers answer 200 to a range that is the whole object.
    const answer = await this.#call('GET', id, start === 0 ? [200, 206] : [206], {
      range: `bytes=${start}-${end}`,
    });
    let left = end - start + 1;
    for await (const piece of answer as AsyncIterable<Buffer>) {
      if ((left -= piece.length) < 0) throw new Error('The S3 store does not honour ranges.');
      // The time that a slow visitor takes is not the store's.
      if (!answer.complete) answer.socket.setTimeout(0);
      yield piece;
      if (!answer.complete) answer.socket.setTimeout(SILENCE_MS);
    }
  }

  async remove(id: string): Promise<void> {
    (await this.#call('DELETE', id, [200, 204, 404])).resume();
  }

  async #call(
    method: string,
    id: string,
    expected: readonly number[],
    headers: Record<string, string> = {},
    body = NO_BODY,
  ): Promise<IncomingMessage> {
    const hash = createHash('sha256');
    for await (const piece of body.pieces()) hash.update(piece);
    const hashed = { ...headers, 'x-amz-content-sha256': hash.digest('hex') };
    for (let attempt = 1; ; attempt++) {
      let status = 500;
      try {
        const answer = await this.#send(method, id, hashed, body);
        status = answer.statusCode ?? status;
        if (expected.includes(status)) return answer;
        const code = /<Code>(\w+)</.exec(await text(answer))?.[1] ?? 'with no code';
        throw Object.assign(new Error(`The S3 store answered ${status} ${code} to ${method} ${id}.`), {
          code,
        });
      } catch (error) {
        if (status < 500 || attempt === ATTEMPTS) throw error;
      }
      await delay(RETRY_MS * attempt);
    }
  }

  async #send(
    method: string,
    id: string,
    given: Record<string, string>,
    body: Bytes,
  ): Promise<IncomingMessage> {
    const signer = new AwsV4Signer({
      ...this.options,
      service: 's3',
      method,
      url: `${this.options.url}/${id}`,
      headers: given,
    });
    const { url, headers } = await signer.sign();
    const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
    return new Promise((resolve, reject) => {
      const request = send(
        url,
        { method, headers: Object.fromEntries(headers), timeout: SILENCE_MS },
        resolve,
      );
      request
        .on('error', reject)
        .on('timeout', () => request.destroy(new Error('The S3 store does not answer.')));
      pipeline(body.pieces(), request).catch(reject);
    });
  }
}
