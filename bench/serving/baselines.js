import { accessSync, chmodSync, constants, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { LINKS, STYLE } from '../site.js';

const SERVER = fileURLToPath(new URL('baseline-server.js', import.meta.url));

/** Servers that send the same bytes as Masterpage does for `page`, by name. */
export async function startBaselines(lab, { html, page, siteName, databaseUrl }) {
  const contents = page.placeholders.map(({ id, name }, index) => ({
    id,
    number: index + 1,
    html: page.contents[name][0].html,
  }));
  const data = {
    id: page.id,
    title: page.title,
    locale: page.locale,
    site: siteName,
    links: LINKS,
    contents,
  };
  const file = join(lab.folder, 'page.json');
  writeFileSync(file, JSON.stringify({ html, page: data, style: STYLE }));
  const start = (kind) =>
    lab.process(process.execPath, [SERVER, kind, file], {
      DATABASE_URL: databaseUrl,
      NODE_ENV: 'production',
    });
  return {
    'bare node:http': await start('bare'),
    ...(await startNginx(lab, html)),
    'Express, Handlebars': await start('partials'),
    'Express, Handlebars, Prisma': await start('prisma'),
  };
}

/** Nothing where it is not installed. */
async function startNginx(lab, html) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const nginx = folders.map((folder) => join(folder, 'nginx')).find(isExecutable);
  if (nginx === undefined) return {};
  const port = await freePort();
  chmodSync(lab.folder, 0o755);
  writeFileSync(join(lab.folder, 'index.html'), html);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path temp;`)
    .join(' ');
  writeFileSync(
    join(lab.folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
     http { access_log off; sendfile on; tcp_nopush on; open_file_cache max=10; keepalive_requests 10000000; ${temporary}
       server { listen 127.0.0.1:${port}; root .; location = / { try_files /index.html =404; } } }`,
  );
  const server = await lab.process(
    nginx,
    ['-p', `${lab.folder}/`, '-e', 'stderr', '-c', 'nginx.conf'],
    {},
    `http://127.0.0.1:${port}`,
  );
  await delay(500);
  return { nginx: server };
}

function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}
