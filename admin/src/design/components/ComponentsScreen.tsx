import { addressOf } from '../../app/kinds';
import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { componentsQuery } from '../../app/api/queries';
import { Aside, DataTable } from '../../ui/DataTable';
import { TextLink } from '../../ui/Item';
import { NameDialog } from '../../ui/NameDialog';
import { StatusPill } from '../../ui/Pill';
import { useParam } from '../../ui/use-address';
import { When } from '../../ui/When';
import { TemplateMenu } from '../studio/TemplateMenu';
import { byNameOrDescription, TemplatesScreen } from '../studio/TemplatesScreen';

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
        lead="Reusable pieces with properties, which layouts and pages place by name."
        advice="Make one for a card or a banner, say. Editors fill in its properties, and cannot break its markup."
        query={components}
        matching={byNameOrDescription}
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
    <DataTable label="Components" columns={['Name', 'Properties', 'Status', 'Edited', 'Actions']}>
      {components.map(({ id, name, description, properties, status, scheduled, updatedAt }) => (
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
            <StatusPill status={status} scheduled={scheduled} />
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
  return (
    <NameDialog
      noun="component"
      description="Layouts and pages place it by this name."
      create={(name) => send(api.POST('/api/components', { body: { ...FIRST_DRAFT, name } }))}
      onClose={onClose}
    />
  );
}
