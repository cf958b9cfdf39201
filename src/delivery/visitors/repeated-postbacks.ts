import { Injectable } from '@nestjs/common';
import { createHash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { RefusedRequest } from '../../engine/index.js';
import { Database } from '../../platform/database/database.js';
import { Receipt } from '../../platform/database/receipts.js';
import type { Answer } from '../http/answer.js';
import type { FormPost } from './form-post.js';
import { ifReachable } from './if-reachable.js';
import { REPEAT_SECONDS, VISIT_LIMITS } from './visit-limits.js';

/** If a node dies during a postback, a repeat runs after this. */
const LEASE_SECONDS = VISIT_LIMITS.hookSeconds + 10;
/** After this, the repeat may be made by whoever uses the browser next, once its owner has signed out. */
const SHOWN_AGAIN_SECONDS = 30;
const PAUSE_MS = { first: 20, longest: 500 };

interface KeptAnswer extends Pick<Answer, 'status' | 'headers'> {
  /** A character for each byte. Absent if there was no room for it. */
  readonly body?: string;
  readonly layoutCode: readonly string[];
}

export interface PostbackResult {
  readonly answer: Answer;
  /** The code-behind of the layouts that the page was shown in, which its code may have chosen. */
  readonly layoutCode: readonly string[];
}

interface Postback {
  readonly run: () => Promise<PostbackResult>;
  /** Asks the guards that let the first post in, and rejects if they refuse its repeat. */
  readonly admitAgain: (layoutCode: readonly string[]) => Promise<void>;
}

/**
 * Runs a postback once, and gives its repeats the same answer, cookies included: on a double click, the browser
 * takes only the second. Each page that is sent has state of its own, so a post from it repeats none from another.
 */
@Injectable()
export class RepeatedPostbacks {
  #minute = 0;
  #keptBytes = 0;

  constructor(private readonly database: Database) {}

  /** `circumstances` must hold the browser's secret, which keeps the answer unreadable in the database. */
  async once(
    post: FormPost,
    circumstances: readonly unknown[],
    { run, admitAgain }: Postback,
  ): Promise<Answer> {
    const files = await digestsOf(post.files);
    const receipt = new Receipt<KeptAnswer>(['postback', circumstances, post.values.toString(), files]);
    const db = this.database.client;
    const isFirst = await ifReachable(this.database, () => receipt.claim(db, LEASE_SECONDS));
    // A page that needs no database works without one.
    if (isFirst === 'unreachable') return (await run()).answer;
    const first = isFirst ? undefined : await this.#awaitFirst(receipt);
    if (first !== undefined) {
      await admitAgain(first.layoutCode);
      return this.#replay(receipt, first);
    }

    let result: PostbackResult | undefined;
    try {
      return (result = await run()).answer;
    } finally {
      await ifReachable(this.database, () => this.#settle(receipt, result));
    }
  }

  /** Undefined if the first failed, so that this one has taken its place. */
  async #awaitFirst(receipt: Receipt<KeptAnswer>): Promise<KeptAnswer | undefined> {
    const db = this.database.client;
    for (let pause = PAUSE_MS.first; ; pause = Math.min(2 * pause, PAUSE_MS.longest)) {
      const first = await receipt.read(db);
      if (first !== undefined || (await receipt.claim(db, LEASE_SECONDS))) return first;
      await delay(pause);
    }
  }

  #settle(receipt: Receipt<KeptAnswer>, result: PostbackResult | undefined): Promise<void> {
    const db = this.database.client;
    // A form on the 404 page answers with that status when all went well.
    if (result === undefined || (result.answer.status >= 400 && result.answer.status !== 404))
      return receipt.release(db);
    const { status, headers, body } = result.answer;
    const kept = this.#hasRoomFor(body.length) ? body.toString('latin1') : undefined;
    // With no new page, the visitor may mean to press the same button again.
    const seconds = hasNoPage(status) ? REPEAT_SECONDS.doubleClick : REPEAT_SECONDS.sentAgain;
    return receipt.fill(db, { status, headers, body: kept, layoutCode: result.layoutCode }, seconds);
  }

  async #replay(receipt: Receipt<KeptAnswer>, { status, headers, body }: KeptAnswer): Promise<Answer> {
    // Only the page that is still open can repeat a partial update.
    const isForOpenPage = hasNoPage(status) || headers['content-type'] === 'application/json';
    const mayShow =
      isForOpenPage ||
      (await receipt.outlasts(this.database.client, REPEAT_SECONDS.sentAgain - SHOWN_AGAIN_SECONDS));
    if (body === undefined || !mayShow)
      throw new RefusedRequest(409, 'This form has been sent already, and was not sent again.');
    return { status, headers, body: Buffer.from(body, 'latin1'), sharedUntil: 0, cdnSeconds: 0 };
  }

  #hasRoomFor(bytes: number): boolean {
    const minute = Math.floor(Date.now() / 60_000);
    if (minute !== this.#minute) [this.#minute, this.#keptBytes] = [minute, 0];
    if (this.#keptBytes + bytes > VISIT_LIMITS.keptAnswerBytes) return false;
    this.#keptBytes += bytes;
    return true;
  }
}

function hasNoPage(status: number): boolean {
  return status === 204 || status === 205;
}

async function digestsOf(files: FormPost['files']): Promise<string[][]> {
  const digests = [];
  for (const [field, chosen] of files) {
    for (const file of chosen) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      digests.push([field, file.name, createHash('sha256').update(bytes).digest('base64')]);
    }
  }
  return digests;
}
