/** A cached page is the same for all and sets no cookie, so a repeat is known by its sender and by what it says. */
import type { IncomingMessage } from 'node:http';
import { hashSecret } from '../../access/secrets.js';
import { REPEAT_SECONDS } from '../../delivery/visitors/visit-limits.js';
import { VisitorCookies } from '../../delivery/visitors/visitor-cookies.js';
import type { FormAnswer } from '../../engine/index.js';
import type { Database, Db } from '../../platform/database/database.js';
import { Receipt } from '../../platform/database/receipts.js';

const IN_OWN_WORDS: readonly FormAnswer['type'][] = ['text', 'long-text', 'email', 'phone'];

export interface Posted {
  readonly formId: string;
  readonly answers: FormAnswer[];
  readonly request: IncomingMessage;
  /** Where it came from, as far as is known. */
  readonly address: string;
  /** The path and query that it was sent to. */
  readonly place: string;
}

/** The receipt of one post. It names no submission, and is gone in minutes. */
export class PostReceipt {
  readonly #receipt: Receipt;
  readonly #series: string;
  readonly #seconds: number;

  constructor({ formId, answers, request, address, place }: Posted) {
    const { headers } = request;
    const cookies = new VisitorCookies(request);
    // Whoever forges one of these only sets their own posts apart, so it needs no trusted proxy.
    const forwarded = /^[^,]*/
      .exec(String(headers['x-forwarded-for']))?.[0]
      .replace(/(?<=\.\d+|\]):\d+$/, '');
    const browser = [
      headers['user-agent'],
      headers['accept-language'],
      cookies.get('form'),
      cookies.get('session'),
    ];
    this.#series = `${formId} ${hashSecret(JSON.stringify([formId, address, forwarded, browser]))}`;
    this.#receipt = new Receipt(['entry', this.#series, place, answers]);
    // Two people in one office may well tick the same boxes, but will hardly type the same words.
    const isPersonal = answers.some(({ type, value }) => IN_OWN_WORDS.includes(type) && value !== '');
    this.#seconds = isPersonal ? REPEAT_SECONDS.sentAgain : REPEAT_SECONDS.doubleClick;
  }

  /** It uses the visitors' connections, so a flood of posts leaves editors theirs. */
  async isRepeat(database: Database): Promise<boolean> {
    return (await database.readForVisitor(this.#receipt.query)).length > 0;
  }

  /** False for a repeat. Call it in the transaction that stores the submission. */
  async claim(db: Db): Promise<boolean> {
    if (!(await this.#receipt.claim(db, this.#seconds, this.#series))) return false;
    // Someone who answers yes, then no, and then yes again means the last.
    await this.#receipt.supersede(db, this.#series, REPEAT_SECONDS.doubleClick);
    return true;
  }
}

/** So that a submission that has been deleted can be sent again. Nothing tells which receipt was its own. */
export async function forgetPosts(db: Db, formId: string): Promise<void> {
  await db.receipt.deleteMany({ where: { series: { startsWith: formId } } });
}
