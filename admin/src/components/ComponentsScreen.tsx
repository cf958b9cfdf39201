import { Anchor, Table, Text, VisuallyHidden } from '@mantine/core';
import { IconComponents } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { api, type Schemas, send } from '../api/client';
import { componentsQuery } from '../api/queries';
import { FormDialog } from '../studio/FormDialog';
import { NameInput } from '../studio/TemplateDialogs';
import { TemplateMenu } from '../studio/TemplateMenu';
import { TemplatesScreen } from '../studio/TemplatesScreen';
import { StatusPill } from '../ui/Pill';
import { When } from '../ui/When';
import { addressOf } from '../ui/words';

const FIRST_DRAFT: Omit<Schemas['CreateComponent'], 'name'> = {
  source: '<div>\n  <p>{{props.text}}</p>\n</div>\n',
  properties: [{ name: 'text', type: 'text', label: 'Text' }],
};

export function ComponentsScreen(): ReactNode {
  const components = useQuery(componentsQuery);
  const [isCreating, setIsCreating] = useState(false);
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
        onNew={() => setIsCreating(true)}
      >
        {(found) => <ComponentTable components={found} />}
      </TemplatesScreen>
      {isCreating && <NewComponentDialog onClose={() => setIsCreating(false)} />}
    </>
  );
}

function ComponentTable({ components }: { components: readonly Schemas['ComponentSummary'][] }): ReactNode {
  return (
    <Table highlightOnHover verticalSpacing="xs" layout="fixed">
      <Table.Thead>
        <Table.Tr>
          <Table.Th w="42%">Name</Table.Th>
          <Table.Th>Properties</Table.Th>
          <Table.Th w={132}>State</Table.Th>
          <Table.Th w={130}>Changed</Table.Th>
          <Table.Th w={48}>
            <VisuallyHidden>Actions</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {components.map(({ id, name, description, properties, status, updatedAt }) => (
          <Table.Tr key={id}>
            <Table.Td>
              <Anchor component={Link} to={addressOf({ type: 'component', id })} size="sm" fw={600}>
                {name}
              </Anchor>
              <Text size="xs" c="dimmed" lineClamp={2}>
                {description}
              </Text>
            </Table.Td>
            <Table.Td>
              <Text size="xs" c="dimmed" ff="monospace" lineClamp={2}>
                {properties.map((property) => property.name).join(' · ')}
              </Text>
            </Table.Td>
            <Table.Td>
              <StatusPill status={status} />
            </Table.Td>
            <Table.Td c="dimmed" fz="xs">
              <When time={updatedAt} />
            </Table.Td>
            <Table.Td>
              <TemplateMenu template={{ type: 'component', id, name, status }} />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

function NewComponentDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const navigate = useNavigate();
  async function create(): Promise<void> {
    const { id } = await send(api.POST('/api/components', { body: { ...FIRST_DRAFT, name: name.trim() } }));
    await navigate(addressOf({ type: 'component', id }));
  }
  return (
    <FormDialog title="New component" action="Create" onSubmit={create} onClose={onClose}>
      <NameInput value={name} onChange={setName} description="Layouts and pages place it by this name." />
    </FormDialog>
  );
}
