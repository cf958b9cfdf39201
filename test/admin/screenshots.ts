// Makes the pictures in docs/images: npm run screenshots
import { fileURLToPath } from 'node:url';
import { cleanUp } from '../support/process.js';
import { BAKERY, folderOf } from './old-site.js';
import { frame, press } from './studio-support.js';
import { useAdmin } from './support.js';

const admin = useAdmin({ starter: true });
const SCREEN = { viewport: { width: 1440, height: 860 } };

async function shoot(tab, name) {
  await tab.waitForLoadState('networkidle');
  await tab.locator('[aria-busy="true"]').first().waitFor({ state: 'detached' });
  await tab.mouse.move(0, 0);
  const path = fileURLToPath(new URL(`../../docs/images/${name}.png`, import.meta.url));
  await tab.screenshot({ path, animations: 'disabled' });
}

it('pictures the starter site and the admin', async () => {
  const [home, layouts] = await Promise.all(
    ['/', '/layouts'].map(async (path) => (await admin.site.all(`/api/pages?path=${path}`))[0]),
  );
  const tab = await admin.open('designer', '/layouts', SCREEN);
  const go = (path) => tab.goto(admin.app.origin + path);
  await tab.getByText('starter-tiles').waitFor();
  await shoot(tab, 'layout-tree');

  await go(`/admin/layouts/starter-article?view=wireframe&page=${layouts.id}`);
  await frame(tab)
    .getByRole('button', { name: /starter-article/ })
    .first()
    .waitFor();
  await shoot(tab, 'studio');

  await go(`/admin/pages/${layouts.id}`);
  // Playwright cannot aim the mouse into a frame that is scaled down.
  await tab
    .frameLocator('iframe[data-shown]')
    .locator('masterpage-outlines button')
    .first()
    .dispatchEvent('click');
  await shoot(tab, 'page-editor');

  await admin.site.ok('patch', '/api/layouts/starter-tiles', { placeholderCount: 2 });
  await go('/admin/layouts/starter-tiles');
  await press(tab, 'Publish…');
  await frame(tab, 'After publishing').getByRole('heading', { level: 1 }).waitFor();
  await shoot(tab, 'impact');

  await go(home.path);
  await shoot(tab, 'starter-home');
});

it('pictures the report of an import', async () => {
  const { key } = await admin.app.newSite({ name: 'Bakery' });
  const tab = await admin.open('designer', `/sites/${key}/imports`, SCREEN);
  await tab.locator('input[webkitdirectory]').setInputFiles(folderOf('Bakery', BAKERY));
  await tab.getByRole('tab', { name: 'Problems' }).waitFor();
  await shoot(tab, 'import');
  await cleanUp();
});
