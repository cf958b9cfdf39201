import { type Request, type Response, Router } from 'express';
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { STATUS_CODES } from 'node:http';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { localSiteHost } from '../../core/site/admin-host.js';
import { IMMUTABLE } from '../../delivery/http/answer.js';
import { escapeHtml } from '../../engine/index.js';
import { isId } from '../../platform/http/fields.js';
import { ADMIN_FOLDER } from '../../platform/settings/package.js';

const ASSETS = fileURLToPath(new URL('assets', ADMIN_FOLDER));

/** The editors write style elements, hence the nonce, and rich text has style attributes. Neither can run script. */
function policy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data: https:",
    "font-src 'self'",
    "connect-src 'self'",
    "frame-src 'self'",
    "base-uri 'self'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/**
 * The built admin. Mount it at the admin's path. Every address that is not a file opens the application.
 * `basePath` is what stands before the path of every page, for the admin's links to them.
 */
export function adminFiles(adminPath: string, basePath = ''): Router {
  return Router()
    .get('/assets/:file', (request, response, next) => {
      // The studio of a site's asset is here too, under its id.
      if (isId(request.params.file)) next();
      else sendAsset(request, response);
    })
    .get('/{*route}', async (request, response) => {
      const nonce = randomBytes(16).toString('base64');
      const head =
        `<base href="${escapeHtml(adminPath)}/"><meta name="style-nonce" content="${nonce}">` +
        `<meta name="base-path" content="${escapeHtml(basePath)}">` +
        `<meta name="local-site" content="${escapeHtml(localSiteHost(request.headers) ?? '')}">`;
      const page = await readFile(new URL('index.html', ADMIN_FOLDER), 'utf8');
      response.set('Content-Security-Policy', policy(nonce));
      response.type('html').send(page.replace('<head>', () => `<head>${head}`));
    });
}

/** An asset's name holds a hash of its content, and the build has compressed the scripts and styles. */
function sendAsset(request: Request<{ file: string }>, response: Response): void {
  const { file } = request.params;
  const compressed = /\.(?:js|css)$/.test(file) && request.acceptsEncodings('gzip') === 'gzip';
  const headers = { 'Cache-Control': IMMUTABLE, ...(compressed && { 'Content-Encoding': 'gzip' }) };
  response.vary('Accept-Encoding').type(extname(file));
  response.sendFile(compressed ? `${file}.gz` : file, { root: ASSETS, headers }, (error?: Error) => {
    if (error !== undefined && !response.headersSent) refuse(response, error);
  });
}

/** A failed condition or range shows only once the file's headers are set. With those, a cache would keep the refusal. */
function refuse(response: Response, error: Error & { status?: number }): void {
  const status = error.status === 412 || error.status === 416 ? error.status : 404;
  for (const name of ['Content-Encoding', 'ETag', 'Last-Modified']) response.removeHeader(name);
  response.status(status).set('Cache-Control', 'no-store').type('text').end(STATUS_CODES[status]);
}
