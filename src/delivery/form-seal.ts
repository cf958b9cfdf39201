import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { Database } from '../database/database.js';
import type { FormState } from '../engine/index.js';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

/**
 * Signs a form's state, and encrypts it too, since it holds the text of hidden controls. The key comes from
 * the installation's secret, so every node can open what any node sealed.
 */
@Injectable()
export class FormSeal implements OnModuleInit {
  #key = Buffer.alloc(0);

  constructor(private readonly database: Database) {}

  async onModuleInit(): Promise<void> {
    const { secret } = await this.database.client.installation.findFirstOrThrow();
    this.#key = Buffer.from(hkdfSync('sha256', secret, '', 'masterpage form state 1', 32));
  }

  /** It opens only for the same `audience`: the site, the page, its query and the browser. */
  seal(state: FormState, audience: readonly string[]): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, iv).setAAD(Buffer.from(JSON.stringify(audience)));
    const body = [cipher.update(JSON.stringify(state)), cipher.final()];
    return Buffer.concat([iv, cipher.getAuthTag(), ...body]).toString('base64url');
  }

  /** Undefined if it has been changed, or was sealed for another audience. */
  open(sealed: string, audience: readonly string[]): FormState | undefined {
    const bytes = Buffer.from(sealed, 'base64url');
    if (bytes.toString('base64url') !== sealed) return undefined;
    try {
      const decipher = createDecipheriv(CIPHER, this.#key, bytes.subarray(0, IV_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher
        .setAAD(Buffer.from(JSON.stringify(audience)))
        .setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
      const text = Buffer.concat([decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)), decipher.final()]);
      return JSON.parse(text.toString()) as FormState;
    } catch {
      return undefined;
    }
  }
}
