import { Button, Menu, Stack, Text } from '@mantine/core';
import { IconForms } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formsQuery, knownFormName } from '../../../content/forms/form-api';
import { TextLink } from '../../../ui/Item';
import { Loaded } from '../../../ui/Loaded';
import { SelectField } from '../../../ui/SelectField';
import type { AddProps, BlockOf, BlockType, EditorProps } from '../block-type';

type Block = BlockOf<'form'>;

export const form: BlockType<Block> = {
  name: 'Form',
  icon: IconForms,
  position: 40,
  summary: ({ form }) => knownFormName(form),
  Summary,
  text: ({ form }) => knownFormName(form) || form,
  Add,
  Editor,
};

function Summary({ block }: { block: Block }): ReactNode {
  return useQuery(formsQuery).data?.items.find(({ id }) => id === block.form)?.name;
}

function Add({ button, onAdd }: AddProps): ReactNode {
  const forms = useQuery(formsQuery).data?.items ?? [];
  return (
    <Menu position="bottom-start" width={260} returnFocus={false}>
      <Menu.Target>
        <Button {...button} aria-label="Add a form">
          Form
        </Button>
      </Menu.Target>
      <Menu.Dropdown mah={320} style={{ overflowY: 'auto' }}>
        {forms.map(({ id, name }) => (
          <Menu.Item key={id} onClick={() => onAdd({ type: 'form', form: id })}>
            {name}
          </Menu.Item>
        ))}
        {forms.length > 0 && <Menu.Divider />}
        <Menu.Item component={Link} to="/forms?new">
          Build a new form…
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

function Editor({ block, readOnly, onChange }: EditorProps<Block>): ReactNode {
  return (
    <Loaded query={useQuery(formsQuery)}>
      {({ items }) => {
        const choices = items.map(({ id, name }) => ({ value: id, label: name }));
        const isGone = !items.some(({ id }) => id === block.form);
        return (
          <Stack gap={4}>
            <SelectField
              aria-label="Form to show"
              data={isGone ? [{ value: block.form, label: 'A deleted form' }, ...choices] : choices}
              value={block.form}
              error={isGone ? 'This form has been deleted, so the block shows nothing.' : undefined}
              readOnly={readOnly}
              onChange={(form) => onChange({ ...block, form })}
            />
            {!isGone && !readOnly && (
              <Text size="xs">
                <TextLink to={`/forms/${block.form}`} inline>
                  Edit its fields
                </TextLink>
              </Text>
            )}
          </Stack>
        );
      }}
    </Loaded>
  );
}
