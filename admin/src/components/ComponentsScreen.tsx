import { Text } from '@mantine/core';
import { IconComponents } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, type Schemas, send } from '../api/client';
import { componentsQuery } from '../api/queries';
import { ActionDialog } from '../ui/ActionDialog';
import { NameInput } from '../studio/TemplateDialogs';
import { TemplateMenu } from '../studio/TemplateMenu';
import { TemplatesScreen } from '../studio/TemplatesScreen';
import { Aside, DataTable } from '../ui/DataTable';
import { TextLink } from '../ui/Item';
import { StatusPill } from '../ui/Pill';
import { useParam } from '../ui/use-address';
import { When } from '../ui/When';
import { addressOf } from '../ui/words';

const FIRST_DRAFT: Omit<Schemas['CreateComponent'], 'name'> = {
  source: '<div>\n  <p>{{props.text}}</p>\n</div>\n',
  properties: [{ name: 'text', type: 'text', label: 'Text' }],
};

export function ComponentsScreen(): ReactNode {
  const components = useQuery(componentsQuery);
  const [creating, setCreating] = useParam('new');
  return (
    <>
      <TemplatesScreen
        type="component"
        title="Components"
        lead="Reusable pieces with properties, which layouts and pages place by name."
        icon={IconComponents}
        query={components}
        matching={(all, text) =>
          all.filter(({ name, description }) => `${name} ${description}`.toLowerCase().includes(text))
        }
        onNew={() => setCreating('')}
      >
        {(found) => <ComponentTable components={found} />}
      </TemplatesScreen>
      {creating !== null && <NewComponentDialog onClose={() => setCreating(null)} />}
    </>
  );
}

function ComponentTable({ components }: { components: readonly Schemas['ComponentSummary'][] }): ReactNode {
  return (
    <DataTable label="Components" columns={['Name', 'Properties', 'State', 'Changed', 'Actions']}>
      {components.map(({ id, name, description, properties, status, updatedAt }) => (
        <tr key={id}>
          <td>
            <TextLink to={addressOf({ type: 'component', id })}>{name}</TextLink>
            <Aside>{description}</Aside>
          </td>
          <td>
            <Text size="xs" c="dimmed" ff="monospace" lineClamp={2}>
              {properties.map((property) => property.name).join(' · ')}
            </Text>
          </td>
          <td>
            <StatusPill status={status} />
          </td>
          <td>
            <When time={updatedAt} />
          </td>
          <td>
            <TemplateMenu template={{ type: 'component', id, name, status }} />
          </td>
        </tr>
      ))}
    </DataTable>
  );
}

function NewComponentDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const navigate = useNavigate();
  async function create(): Promise<void> {
    const { id } = await send(api.POST('/api/components', { body: { ...FIRST_DRAFT, name: name.trim() } }));
    await navigate(addressOf({ type: 'component', id }), { replace: true });
  }
  return (
    <ActionDialog title="New component" action="Create" leaves onSubmit={create} onClose={onClose}>
      <NameInput value={name} onChange={setName} description="Layouts and pages place it by this name." />
    </ActionDialog>
  );
}
