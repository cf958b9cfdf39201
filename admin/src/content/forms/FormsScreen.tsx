import { Group } from '@mantine/core';
import { IconForms } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { DraftPill, Pill } from '../../ui/Pill';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { count } from '../../ui/words';
import { type Form, formsQuery } from './form-api';
import { NewFormDialog } from './form-dialogs';

export function FormsScreen(): ReactNode {
  const [creating, setCreating] = useParam('new');
  const forms = useQuery(formsQuery);
  return (
    <Screen
      title="Forms"
      lead="What visitors can fill in, and what they have sent."
      actions={<AddButton onClick={() => setCreating('')}>New form</AddButton>}
    >
      <Loaded query={forms}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty icon={IconForms} title="No forms yet">
              Build one here, then add it to a page as a block.
            </Empty>
          ) : (
            <DataTable label="Forms" columns={['Form', 'Submissions', 'Mailed to']}>
              {items.map((form) => (
                <FormRow key={form.id} form={form} />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      {creating !== null && <NewFormDialog onClose={() => setCreating(null)} />}
    </Screen>
  );
}

function FormRow({ form }: { form: Form }): ReactNode {
  const { id, name, fields, submissionCount, failedMailCount, recipients, retentionDays } = form;
  return (
    <tr>
      <td>
        <TextLink to={`/forms/${id}`}>{name}</TextLink>
        <DraftPill status={form.status} />
        <Aside>{count(fields.length, 'field')}</Aside>
      </td>
      <td>
        <TextLink to={`/forms/${id}/submissions`} inline>
          {count(submissionCount, 'submission')}
        </TextLink>
        {retentionDays !== null && <Aside>Kept for {count(retentionDays, 'day')}</Aside>}
      </td>
      <td>
        <Group gap="xs">
          {recipients.join(', ') || 'Nobody'}
          {failedMailCount > 0 && <Pill tone="bad">{count(failedMailCount, 'mail')} not sent</Pill>}
        </Group>
      </td>
    </tr>
  );
}
