import { Button, Menu, Text } from '@mantine/core';
import { IconComponents } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { AddProps, BlockOf, BlockType, Component, EditorProps, NewBlock } from '../block-type';
import { useBoard } from '../board';
import { Note } from '../Note';
import { missingValues, needsValue, propertyLines } from '../properties';
import { PropertyForm } from '../PropertyForm';
import classes from '../blocks.module.css';

type Block = BlockOf<'component'>;

export const component: BlockType<Block> = {
  name: 'Component',
  icon: IconComponents,
  position: 30,
  ownName: ({ name }) => name,
  summary({ properties }) {
    const texts = textsIn(properties);
    return texts.find((text) => /\s/.test(text)) ?? texts[0] ?? '';
  },
  text: ({ properties }) => propertyLines(properties).join('\n'),
  lack(block, components) {
    const missing = missingValues(componentOf(block, components)?.properties ?? [], block.properties);
    return missing.length === 0 ? undefined : `Needs ${new Intl.ListFormat('en').format(missing)}`;
  },
  needsDrafts: (block, components) => componentOf(block, components)?.status === 'draft',
  Add,
  Editor,
};

function Add({ button, onAdd }: AddProps): ReactNode {
  const { components } = useBoard();
  if (components.length === 0) return null;
  return (
    <Menu position="bottom-start" width={320} returnFocus={false}>
      <Menu.Target>
        <Button {...button} aria-label="Add a component">
          Component
        </Button>
      </Menu.Target>
      <Menu.Dropdown className={classes.menu}>
        {components.map((one) => (
          <Menu.Item key={one.id} onClick={() => onAdd(blockFor(one))}>
            {one.name}
            {one.status === 'draft' && ' (not published)'}
            <Text size="xs" c="dimmed" lineClamp={2}>
              {one.description}
            </Text>
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

function Editor({ block, readOnly, onChange }: EditorProps<Block>): ReactNode {
  const properties = componentOf(block, useBoard().components)?.properties;
  if (properties === undefined) return <Note>There is no component of this name.</Note>;
  if (properties.length === 0) return <Note>This component has nothing to fill in.</Note>;
  return (
    <PropertyForm
      properties={properties}
      values={block.properties}
      readOnly={readOnly}
      onChange={(values) => onChange({ ...block, properties: values })}
    />
  );
}

/** A checkbox has no unset state, so a required one starts as false. */
function blockFor({ name, properties }: Component): NewBlock {
  const switches = properties.filter((property) => property.type === 'boolean' && needsValue(property));
  return {
    type: 'component',
    name,
    properties: Object.fromEntries(switches.map((one) => [one.name, false])),
  };
}

function componentOf(block: Block, components: readonly Component[]): Component | undefined {
  return components.find(({ name }) => name.toLowerCase() === block.name.toLowerCase());
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
