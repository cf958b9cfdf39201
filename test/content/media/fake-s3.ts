import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const hmac = (key, data) => createHmac('sha256', key).update(data).digest();

/**
 * Stands in for SeaweedFS where that is not installed. It holds each request to Signature Version 4 and to its
 * payload's hash, and like SeaweedFS it makes any bucket that is written to.
 */
export async function startFakeS3({ region, accessKeyId, secretAccessKey }) {
  const isSigned = ({ method, url, headers }, body) => {
    const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)[1];
    const lines = names.split(';').map((name) => `${name}:${headers[name]}\n`);
    const canonical = [method, url, '', lines.join(''), names, sha256(body)].join('\n');
    const scope = [headers['x-amz-date'].slice(0, 8), region, 's3', 'aws4_request'];
    const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope.join('/'), sha256(canonical)].join('\n');
    const signature = hmac(scope.reduce(hmac, `AWS4${secretAccessKey}`), text).toString('hex');
    const credential = [accessKeyId, ...scope].join('/');
    return (
      headers.authorization ===
      `AWS4-HMAC-SHA256 Credential=${credential}, SignedHeaders=${names}, Signature=${signature}`
    );
  };
  const buckets = new Map();
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const refuse = (status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    const list = (tag, names) => response.end([...names].map((name) => `<${tag}>${name}</${tag}>`).join(''));
    if (!headers.authorization.includes(`=${accessKeyId}/`)) return refuse(403, 'InvalidAccessKeyId');
    if (!isSigned(request, body)) return refuse(403, 'SignatureDoesNotMatch');
    if (method === 'PUT' && headers['content-length'] === undefined)
      return refuse(411, 'MissingContentLength');

    const [, bucket, key] = /^\/([^/]*)\/?(.*)$/.exec(url);
    if (bucket === '') return list('Name', buckets.keys());
    if (method === 'PUT' && !buckets.has(bucket)) buckets.set(bucket, new Map());
    const objects = buckets.get(bucket);
    if (objects === undefined) return refuse(404, 'NoSuchBucket');
    if (key === '') return list('Key', objects.keys());
    if (method === 'PUT') return objects.set(key, body) && response.end();
    if (method === 'DELETE') return response.writeHead(204).end(void objects.delete(key));
    if (!objects.has(key)) return refuse(404, 'NoSuchKey');
    const [start, end] = headers.range.match(/\d+/g).map(Number);
    const range = objects.get(key).subarray(start, end + 1);
    response.writeHead(206, { 'content-length': range.length }).end(range);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, stop: async () => server.close().closeAllConnections() };
}
