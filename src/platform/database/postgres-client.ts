import pg from 'pg';

const connectionErrors = new WeakSet<object>();

/** The driver passes on a socket's errors as they are. This notes them, since any other socket's look the same. */
export class PostgresClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    this.connection.on('error', (error: object) => connectionErrors.add(error));
  }
}

export function isFromPostgresConnection(error: object): boolean {
  return connectionErrors.has(error);
}
