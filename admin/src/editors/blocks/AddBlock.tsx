import { Button, Group, Menu, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { useCan } from '../../app/shell/me';
import { AddFormBlock } from '../../content/forms/FormBlock';
import { AddImage } from '../../content/media/ImageBlock';
import type { Block, Spot } from './block-lists';
import { useBoard } from './board';
import type { Component } from './describe';
import { needsValue } from './properties';
import classes from './blocks.module.css';

const BUTTON = { variant: 'default', size: 'compact-sm', fz: 'xs', leftSection: <IconPlus size={14} /> };

export function AddBlock({ spot, onAdded }: { spot: Spot; onAdded?: () => void }): ReactNode {
  const board = useBoard();
  const isDesigner = useCan('designer');
  const add = (block: Block): void => {
    board.add(board.blocks.create(block), spot);
    onAdded?.();
  };
  const buttons: Record<Block['type'], ReactNode> = {
    html: (
      <Button {...BUTTON} aria-label="Add text" onClick={() => add({ type: 'html', html: '' })}>
        Text
      </Button>
    ),
    image: <AddImage {...BUTTON} onAdd={add} />,
    component: board.components.length > 0 && (
      <Menu position="bottom-start" width={320} returnFocus={false}>
        <Menu.Target>
          <Button {...BUTTON} aria-label="Add a component">
            Component
          </Button>
        </Menu.Target>
        <Menu.Dropdown className={classes.menu}>
          {board.components.map((component) => (
            <Menu.Item key={component.id} onClick={() => add(blockFor(component))}>
              {component.name}
              {component.status === 'draft' && ' (not published)'}
              <Text size="xs" c="dimmed" lineClamp={2}>
                {component.description}
              </Text>
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    ),
    form: <AddFormBlock {...BUTTON} onAdd={add} />,
    template: isDesigner && (
      <Button {...BUTTON} aria-label="Add a template" onClick={() => add({ type: 'template', source: '' })}>
        Template
      </Button>
    ),
  };
  return (
    <Group gap={6}>
      {Object.entries(buttons).map(([type, button]) => (
        <Fragment key={type}>{button}</Fragment>
      ))}
    </Group>
  );
}

/** A checkbox has no unset state, so a required one starts as false. */
function blockFor({ name, properties }: Component): Block {
  const switches = properties.filter((property) => property.type === 'boolean' && needsValue(property));
  return {
    type: 'component',
    name,
    properties: Object.fromEntries(switches.map((one) => [one.name, false])),
  };
}
