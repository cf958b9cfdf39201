import { Injectable, type OnModuleInit } from '@nestjs/common';
import { hkdfSync } from 'node:crypto';
import type { FormState } from '../../engine/index.js';
import { Database } from '../../platform/database/database.js';
import { decrypt, encrypt } from '../../platform/database/encryption.js';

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
    return encrypt(this.#key, Buffer.from(JSON.stringify(state)), JSON.stringify(audience)).toString(
      'base64url',
    );
  }

  /** Undefined if it has been changed, or was sealed for another audience. */
  open(sealed: string, audience: readonly string[]): FormState | undefined {
    const bytes = Buffer.from(sealed, 'base64url');
    if (bytes.toString('base64url') !== sealed) return undefined;
    try {
      return JSON.parse(decrypt(this.#key, bytes, JSON.stringify(audience)).toString()) as FormState;
    } catch {
      return undefined;
    }
  }
}
