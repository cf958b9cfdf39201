import { Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { adminAddress } from '../../app/api/current-site';
import { FormDialog } from '../../ui/Dialog';
import { useForm } from '../../ui/use-form';
import { FutureAccess } from './FutureAccess';
import { blameHost, hostsIn } from './hosts';

function keyFor(name: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  return words?.join('-').slice(0, 100) ?? '';
}

/** `next` is the screen that the new site opens at. */
export function NewSiteDialog({ next, onClose }: { next: string; onClose: () => void }): ReactNode {
  const form = useForm(
    { name: '', key: '', hosts: '' },
    (values) => {
      const hosts = hostsIn(values.hosts);
      return send(api.POST('/api/sites', { body: { ...values, hosts } })).catch(blameHost(hosts));
    },
    ({ key }) => {
      onClose();
      location.assign(adminAddress(key, next));
    },
  );
  const rename = (name: string): void => {
    const { name: before, key } = form.values;
    form.set({ name, key: key === keyFor(before) ? keyFor(name) : key });
  };
  return (
    <FormDialog title="New site" action="Create" form={form} onClose={onClose}>
      <TextInput
        label="Name"
        required
        data-autofocus
        {...form.field('name')}
        onChange={({ target }) => rename(target.value)}
      />
      <TextInput
        label="Key"
        description="Names it in addresses and in the API. It cannot be changed later."
        required
        spellCheck={false}
        {...form.field('key')}
      />
      <Textarea
        label="Host names"
        description="One a line. Visitors to these get this site from now on. You can add them later."
        placeholder="shop.example.com"
        autosize
        minRows={2}
        spellCheck={false}
        {...form.field('hosts')}
      />
      <FutureAccess />
    </FormDialog>
  );
}
