import { uploadImage } from '../../content/media/support.js';
import { slots, useSite } from '../../support/app.js';

export const FONT = Buffer.from([0x77, 0x4f, 0x46, 0x32, 0, 0xff, 0xfe, 13, 10, 1]);
export const FIELDS = [{ type: 'email', label: 'Email', required: true }];

/** Two servers with databases of their own, and an empty site on each for every test. */
export function useTwoServers() {
  return { staging: useSite(), production: useSite() };
}

export function putFile(site, path, bytes) {
  const headers = { 'Content-Type': 'application/octet-stream' };
  return site.ok('post', `/api/files?replace=true&path=${encodeURIComponent(path)}`, bytes, headers);
}

export function configure(site, fields) {
  return site.ok('patch', `/api/sites/${site.key}`, fields);
}

/** A design that uses one of everything, two pages that link to each other, and some things that nothing uses. */
export async function furnish(site) {
  const logo = await uploadImage(site, 'logo.jpg', { alt: 'Our logo' });
  await uploadImage(site, 'unused.jpg');
  await putFile(site, '/fonts/text.woff2', FONT);
  await putFile(site, '/unused.txt', Buffer.from('x'));
  const font = '@font-face { src: url(/fonts/text.woff2) }';
  await site.ok('post', '/api/assets', { name: 'dark.css', source: font, publish: true });
  await configure(site, {
    locales: ['en', 'fr'],
    themes: { dark: ['asset:dark.css'] },
    settings: { tagline: 'By the sea' },
    robots: 'Disallow: /',
    origin: 'https://staging.example.com',
  });
  await site.ok('post', '/api/strings', { locale: 'fr', strings: { Welcome: 'Bienvenue', Bye: 'Salut' } });
  await site.component('unused', 'x');
  await site.component('brand', `{{image "${logo.id}"}}{{site.settings.tagline}}`);
  const menu = '{{#each (menu "main")}}<a href="{{url}}">{{label}}</a>{{/each}}';
  await site.layout(
    'site',
    `<html><head></head>{{component "brand"}}{{t "Welcome"}}${menu}${slots('main')}</html>`,
  );
  const thanks = await site.page('/thanks', 'site', { main: '<p>Thanks</p>' }, { title: 'Thanks' });
  const form = await site.ok('post', '/api/forms', {
    name: 'contact',
    fields: FIELDS,
    successPage: '/thanks',
    recipients: ['tester@example.com'],
    retentionDays: 1,
  });
  const main = [
    '<p><a href="/thanks">On</a></p>',
    { type: 'form', form: form.id },
    { type: 'image', media: logo.id },
  ];
  const about = await site.page(
    '/about',
    'site',
    { main },
    { title: 'About', locale: 'fr', options: { theme: 'dark' } },
  );
  const items = [
    { page: about.id, children: [{ label: 'Thank you', page: thanks.id }] },
    { label: 'Mail', url: 'mailto:a@example.com' },
  ];
  await site.ok('post', '/api/menus', { name: 'main', items });
  return { logo, about, thanks };
}
