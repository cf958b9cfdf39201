import { addressOf } from '../../app/kinds';
import { Checkbox, Group, Radio, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, send } from '../../app/api/client';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';
import { notifyFailure } from '../../ui/notify';
import { CountStepper } from './CountStepper';
import { ParentSelect, TargetSelect, useParentPlaceholders } from './ParentSelect';
import { type Preset, PRESETS, sourceOf } from './presets';
import { createLayoutSample } from './sample';
import classes from './layouts.module.css';

const MOST_SKETCHED = 12;

export function NewLayoutDialog(props: { parent: string | null; onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [parent, setParent] = useState(props.parent);
  const [chosenTarget, setTarget] = useState<string>();
  const [preset, setPreset] = useState<Preset>(PRESETS[0]);
  const [chosenCount, setCount] = useState<number>();
  const [wantsSample, setWantsSample] = useState(true);
  const navigate = useNavigate();
  const targets = useParentPlaceholders(parent)?.inBody;
  const target = targets?.find((one) => one === chosenTarget) ?? targets?.[0];
  const countOf = ({ count }: Preset): number => (count === undefined ? 0 : (chosenCount ?? count));

  async function create(): Promise<void> {
    const body = {
      name: name.trim(),
      parent,
      source: sourceOf(preset, target),
      placeholderCount: countOf(preset),
    };
    const layout = await send(api.POST('/api/layouts', { body }));
    // The layout is there by now, and its studio offers a sample again.
    if (wantsSample) await createLayoutSample(layout).catch(notifyFailure);
    await navigate(addressOf({ type: 'layout', id: layout.id }), { replace: true });
  }

  return (
    <ActionDialog
      title="New layout"
      action="Create"
      leaves
      size={720}
      disabled={parent !== null && target === undefined}
      onSubmit={create}
      onClose={props.onClose}
    >
      <NameInput value={name} onChange={setName} />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <ParentSelect value={parent} onChange={setParent} />
        {targets !== undefined && <TargetSelect names={targets} value={target} onChange={setTarget} />}
      </SimpleGrid>
      <Radio.Group
        label="Start from"
        value={preset.name}
        onChange={(chosen) => setPreset(PRESETS.find((one) => one.name === chosen) ?? preset)}
      >
        <div className={classes.presets}>
          {PRESETS.map((one) => (
            <Radio.Card key={one.name} value={one.name} className={classes.preset}>
              <Sketch preset={one} count={countOf(one)} />
              {one.name}
            </Radio.Card>
          ))}
        </div>
      </Radio.Group>
      <Group justify="space-between" mih={30} wrap="nowrap">
        <Text size="sm" c="dimmed">
          {preset.about}
        </Text>
        {preset.count !== undefined && <CountStepper value={countOf(preset)} onChange={setCount} />}
      </Group>
      <Checkbox
        label="Make a sample page to preview it on"
        description="It stays a draft, under /samples."
        checked={wantsSample}
        onChange={(event) => setWantsSample(event.target.checked)}
      />
    </ActionDialog>
  );
}

function Sketch({ preset, count }: { preset: Preset; count: number }): ReactNode {
  const numbered = Array.from({ length: Math.min(count, MOST_SKETCHED) }, () => 1);
  return (
    <span className={classes.sketch} aria-hidden>
      {preset.sketch.map((row, index) => (
        <span key={index} data-numbered={row === 'numbered' || undefined}>
          {(row === 'numbered' ? numbered : row).map((share, box) => (
            <span key={box} style={{ flexGrow: share }} />
          ))}
        </span>
      ))}
    </span>
  );
}
