import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const hmac = (key, data) => createHmac('sha256', key).update(data).digest();

/** PUT, ranged GET and DELETE on loopback, each held to Signature Version 4 and to its payload's hash. */
export async function startFakeS3() {
  const keys = { region: 'eu-test-1', accessKeyId: 'test-key', secretAccessKey: 'test-secret' };
  const isSigned = ({ method, url, headers }, body) => {
    const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)[1];
    const lines = names.split(';').map((name) => `${name}:${headers[name]}\n`);
    const canonical = [method, url, '', lines.join(''), names, sha256(body)].join('\n');
    const scope = [headers['x-amz-date'].slice(0, 8), keys.region, 's3', 'aws4_request'];
    const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope.join('/'), sha256(canonical)].join('\n');
    const signature = hmac(scope.reduce(hmac, `AWS4${keys.secretAccessKey}`), text).toString('hex');
    const credential = [keys.accessKeyId, ...scope].join('/');
    return (
      headers.authorization ===
      `AWS4-HMAC-SHA256 Credential=${credential}, SignedHeaders=${names}, Signature=${signature}`
    );
  };
  const s3 = { objects: new Map(), failures: 0 };
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray());
    const refuse = (status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    if (s3.failures > 0 && s3.failures--) return refuse(503, 'SlowDown');
    if (!isSigned(request, body)) return refuse(403, 'SignatureDoesNotMatch');
    if (method === 'DELETE') return response.writeHead(s3.objects.delete(url) ? 204 : 404).end();
    if (method === 'PUT' && headers['content-length'] === undefined)
      return refuse(411, 'MissingContentLength');
    if (method === 'PUT') return s3.objects.set(url, body) && response.end();
    if (!s3.objects.has(url)) return refuse(404, 'NoSuchKey');
    const [start, end] = headers.range.match(/\d+/g).map(Number);
    response.writeHead(206).end(s3.objects.get(url).subarray(start, end + 1));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(s3, {
    options: { ...keys, url: `http://127.0.0.1:${server.address().port}/bucket/media` },
    close: () => server.close().closeAllConnections(),
  });
}
