import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createHmac, hkdfSync } from 'node:crypto';
import { isSameSecret } from '../../access/secrets.js';
import { Database } from '../../platform/database/database.js';
import type { LinkId } from './link-store.js';

/** Each has a signature of its own, so the address of an image in a preview does not open the page. */
type Use = 'page' | 'files';

/** Makes the secret part of a link's addresses. The ids in it are no secret: lists and the audit log show them. */
@Injectable()
export class LinkSecrets implements OnModuleInit {
  #key = Buffer.alloc(0);

  constructor(private readonly database: Database) {}

  async onModuleInit(): Promise<void> {
    const { secret } = await this.database.client.installation.findFirstOrThrow();
    this.#key = Buffer.from(hkdfSync('sha256', secret, '', 'masterpage preview links 1', 32));
  }

  secretOf({ siteId, id }: LinkId, use: Use): string {
    const signature = createHmac('sha256', this.#key).update(`${use} ${siteId} ${id}`).digest('hex');
    return `${siteId}.${id}.${signature.slice(0, 32)}`;
  }

  /** Undefined unless this installation signed it. The link may have ended since. */
  linkIn(secret: string, use: Use): LinkId | undefined {
    const [siteId = '', id = ''] = secret.split('.');
    return isSameSecret(secret, this.secretOf({ siteId, id }, use)) ? { siteId, id } : undefined;
  }
}
