import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** What a server asks by the clock, whether or not anyone visits. */
const BACKGROUND =
  /FROM installation LEFT JOIN changes ON number = last_change$|pg_notify|pg_backend_pid|^LISTEN|^SET |pg_constraint|set_config|releases|webhook_deliveries|masterpage_jobs|^DELETE FROM/i;
const STATEMENTS = { Q: 0, P: 1 };

/** A relay to Postgres that reads the statements going through it. */
export async function countQueries(databaseUrl) {
  const { hostname: host, port } = new URL(databaseUrl);
  let count = 0;
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ host, port, noDelay: true });
    client
      .on('error', () => server.destroy())
      .pipe(server)
      .on('error', () => client.destroy())
      .pipe(client);
    // The first message has no type byte, so it is given one.
    let unread = Buffer.from('-');
    client.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      for (
        let end;
        unread.length >= 5 && unread.length >= (end = 1 + unread.readInt32BE(1));
        unread = unread.subarray(end)
      ) {
        const sql = unread.toString('utf8', 5, end).split('\0')[STATEMENTS[unread.toString('latin1', 0, 1)]];
        if (sql !== undefined && !BACKGROUND.test(sql.trim())) count++;
      }
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  return {
    url: Object.assign(new URL(databaseUrl), { port: relay.address().port }).href,
    /** How many it has asked for visitors since the last call. */
    take() {
      const taken = count;
      count = 0;
      return taken;
    },
    close: () => relay.close(),
  };
}
