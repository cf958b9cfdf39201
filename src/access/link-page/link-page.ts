import { Router } from 'express';
import { markup } from './markup.js';
import { SCRIPT } from './script.js';
import { STYLE } from './style.js';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The page that set-up, invitation and reset links open. Mount it at the admin's path. */
export function linkPage(adminPath: string): Router {
  const router = Router();
  const files: [paths: string[], type: string, body: string][] = [
    [['/setup', '/invite', '/reset'], 'html', markup(adminPath)],
    [['/link-page.js'], 'js', SCRIPT],
    [['/link-page.css'], 'css', STYLE],
  ];
  for (const [paths, type, body] of files) {
    router.get(paths, (_request, response) => {
      response.set({ 'Content-Security-Policy': POLICY, 'Cache-Control': 'no-store' }).type(type).send(body);
    });
  }
  return router;
}
