import { ADMIN_TOKEN, Client } from './app.js';
import { cms, nest } from './code.js';
import { createTestDatabase } from './database.js';

const { NestFactory } = await globalThis.loadNatively('@nestjs/core');

/** A Nest application with the CMS mounted in it, on a free port. `prepare` gets it before it listens. */
export async function startHost({ options = {}, controllers = [], prepare = () => undefined } = {}) {
  const database = await createTestDatabase();
  const settings = { databaseUrl: database.url, adminToken: ADMIN_TOKEN, starter: false, logLevel: 'silent' };
  @nest.Module({ imports: [cms.MasterpageModule.forRoot({ ...settings, ...options })], controllers })
  class Host {}
  const app = await NestFactory.create(Host, {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
  });
  prepare(app);
  await app.listen(0, '127.0.0.1');
  const origin = await app.getUrl();
  return {
    origin,
    client: new Client(origin),
    async close() {
      await app.close();
      await database.drop();
    },
  };
}
