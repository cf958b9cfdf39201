import { once } from 'node:events';
import { createServer } from 'node:http';

/** A receiver on loopback for each test. It keeps the calls it gets, and answers 204 until `answer` is replaced. */
export function useReceiver() {
  const receiver = {};
  let server;
  beforeEach(async () => {
    const calls = [];
    server = createServer(async (request, response) => {
      const body = Buffer.concat(await request.toArray()).toString();
      calls.push({ path: request.url, headers: request.headers, body });
      receiver.answer(response, request.url);
    });
    server.on('connection', () => receiver.connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address();
    const answer = (response) => response.writeHead(204).end();
    Object.assign(receiver, { calls, answer, port, connections: 0, url: `http://127.0.0.1:${port}` });
  });
  afterEach(() => {
    server.close();
    server.closeAllConnections();
  });
  return receiver;
}

export const addWebhook = (site, url, fields = {}) => site.ok('post', '/api/webhooks', { url, ...fields });

/** Newest first. */
export const deliveriesOf = (site, { id }) => site.all(`/api/webhooks/${id}/deliveries`);
