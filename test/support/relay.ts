import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * Stands between a server and its Postgres. `target` can be changed. While `isDeaf` it drops notifications, and
 * while `isFrozen` everything, as a broken network does. While `isPooler` it greets with a process id of its own, as
 * PgBouncer does. `sent` is all that Postgres was told. `onAnswer` is called with each message from Postgres, before it is
 * passed on or dropped.
 */
export async function startRelay(target) {
  const sockets = new Set();
  const relay = { target, isDeaf: false, isFrozen: false, isPooler: false, sent: '' };
  const server = createServer({ noDelay: true }, (client) => {
    const { hostname: host, port } = new URL(relay.target);
    const postgres = connect({ host, port: Number(port || 5432), noDelay: true });
    for (const socket of [client, postgres]) {
      sockets.add(socket);
      socket.on('error', () => undefined).on('close', () => [client.destroy(), postgres.destroy()]);
    }
    client.on('data', (bytes) => {
      relay.sent += bytes.toString('latin1');
      if (!relay.isFrozen) postgres.write(bytes);
    });
    let unread = Buffer.alloc(0);
    postgres.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      for (
        let end;
        unread.length >= 5 && unread.length >= (end = 1 + unread.readInt32BE(1));
        unread = unread.subarray(end)
      ) {
        const type = unread.toString('latin1', 0, 1);
        if (relay.isPooler && type === 'K') unread.writeInt32BE(-1, 5);
        relay.onAnswer?.(unread.toString('latin1', 0, end));
        if (!relay.isFrozen && !(relay.isDeaf && type === 'A')) client.write(unread.subarray(0, end));
      }
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = Object.assign(new URL(target), {
    host: `127.0.0.1:${server.address().port}`,
    search: 'sslmode=disable',
  }).href;
  const cut = () => sockets.forEach((socket) => socket.destroy());
  return Object.assign(relay, { url, cut, close: () => [server.close(), cut()] });
}
