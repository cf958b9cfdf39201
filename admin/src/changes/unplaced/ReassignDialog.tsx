import { Checkbox, NativeSelect } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { layoutsQuery } from '../../app/api/queries';
import { FormDialog } from '../../ui/Dialog';
import { Loaded } from '../../ui/Loaded';
import { notifyDone } from '../../ui/notify';
import { useForm } from '../../ui/use-form';
import { count } from '../../ui/words';
import type { UnplacedGroup } from './groups';

interface ReassignDialogProps {
  group: UnplacedGroup;
  /** All of the group's if empty. */
  pages: string[];
  onClose: () => void;
}

export function ReassignDialog({ group, pages, onClose }: ReassignDialogProps): ReactNode {
  const { layout, placeholder, placeholderId } = group;
  const layouts = useQuery(layoutsQuery);
  const form = useForm(
    { target: '', publish: group.entries.some(({ live, draft }) => live && !draft) },
    ({ target, publish }) =>
      send(
        api.POST('/api/unplaced/reassign', {
          body: {
            layout,
            move: { [placeholderId]: target },
            pages: pages.length > 0 ? pages : undefined,
            publish,
          },
        }),
      ),
    ({ pageCount, release }) => {
      const where = release === null ? 'as drafts' : 'and published';
      notifyDone(`The content was moved on ${count(pageCount, 'page')}, ${where}.`);
      onClose();
    },
  );
  return (
    <FormDialog title={`Move the content of ${placeholder}`} action="Move" form={form} onClose={onClose}>
      On {pages.length > 0 ? count(pages.length, 'page') : `every page of the layout ${layout}`}, it goes
      after anything that the placeholder already holds.
      <Loaded query={layouts}>
        {(all) => (
          <NativeSelect
            label="Move it to"
            required
            data={[
              { value: '', label: 'Choose a placeholder' },
              ...(all.find(({ name }) => name === layout)?.placeholders.map(({ name }) => name) ?? []),
            ]}
            {...form.field('target')}
          />
        )}
      </Loaded>
      <Checkbox
        label="Move it on the live pages too"
        description="As one release, which can be rolled back. Other edits stay drafts."
        checked={form.values.publish}
        onChange={({ target }) => form.set({ publish: target.checked })}
      />
    </FormDialog>
  );
}
