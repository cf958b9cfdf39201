import { slots } from '../support/app.js';
import { dialog, documentOf, editor, frame, press, publishNow, sourceIn, submit } from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

it('makes a component with properties, previews it on a sample page, and publishes it', async () => {
  const { site } = admin;
  await site.layout('site', documentOf(slots('main')));
  const tab = await admin.open('designer', '/components');
  const name = (scope) => scope.getByLabel('Name', { exact: true }).first();
  await press(tab, 'New component');
  await name(tab).fill('crew');
  await submit(tab, 'Create');

  await editor(tab).fill(
    '<h2 class="{{props.tone}}">{{props.text}}</h2>{{#each props.people}}<p>{{role}}</p>{{/each}}',
  );
  await tab.getByRole('alert').getByText('"props" has no "tone"').waitFor();
  await press(tab, 'Add a property');
  await name(tab).fill('text');
  await tab.getByText('Another has this name.').waitFor();
  await name(tab).fill('tone');
  await tab.getByLabel('Type').selectOption('Choice');
  await tab.getByRole('combobox', { name: 'Options' }).pressSequentially('calm,loud,');
  await tab.getByLabel('Default').selectOption('loud');
  await submit(tab, 'Add');

  await press(tab, 'Add a property');
  await name(tab).fill('people');
  await tab.getByLabel('Type').selectOption('List');
  await press(tab, 'Add a field');
  await name(tab.getByRole('group', { name: 'Field 1 of each item' })).fill('role');
  await press(tab, 'Add to Default');
  await dialog(tab).getByLabel('Role').fill('Pilot');
  await expectAccessible(tab);
  await submit(tab, 'Add');

  await press(tab, 'text Text');
  await name(tab).fill('heading');
  await tab.getByLabel('Required').check();
  await submit(tab, 'Save');
  expect(await sourceIn(tab)).toContain('{{props.heading}}');
  await press(tab, 'Move people up');
  await press(tab, 'Make a sample page');
  await frame(tab).getByText('Pilot').waitFor();
  await expectAccessible(tab);
  await press(tab, 'Publish…');
  await publishNow(tab);

  expect((await site.get('/api/components/crew')).properties).toEqual([
    { name: 'heading', type: 'text', label: 'Text', required: true },
    {
      name: 'people',
      type: 'list',
      fields: [{ name: 'role', type: 'text' }],
      default: [{ role: 'Pilot' }],
    },
    { name: 'tone', type: 'choice', options: ['calm', 'loud'], default: 'loud' },
  ]);
  await site.page('/crew', 'site', {
    main: { type: 'component', name: 'crew', properties: { heading: 'Aboard' } },
  });
  expect(await site.html('/crew')).toContain('<h2 class="loud">Aboard</h2><p>Pilot</p>');

  await tab.getByRole('main').getByRole('link', { name: 'Components' }).click();
  await tab.getByRole('row', { name: /crew.*heading · people · tone.*Live/ }).waitFor();
  await expectAccessible(tab);
});
