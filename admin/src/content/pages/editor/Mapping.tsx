import { NativeSelect, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Block } from '../../../editors/blocks/block-type';
import { nameOf, summaryOf } from '../../../editors/blocks/blocks';
import { count } from '../../../ui/words';
import classes from './editor.module.css';

export interface Source {
  readonly id: string;
  readonly name: string;
  readonly entries: readonly Block[];
  /** The placeholder that it goes to unless another is chosen. Without one, it stays unplaced. */
  readonly heir?: string;
}

interface MappingProps {
  sources: readonly Source[];
  targets: readonly string[];
  /** From a source's id to a target's name. */
  value: Readonly<Record<string, string>>;
  onChange: (value: Record<string, string>) => void;
}

/** Asks where the content of each placeholder should go. */
export function Mapping({ sources, targets, value, onChange }: MappingProps): ReactNode {
  const choose = (id: string, target: string): void =>
    onChange(
      Object.fromEntries(Object.entries({ ...value, [id]: target }).filter(([, name]) => name !== '')),
    );
  return (
    <Stack gap="xs">
      {sources.map(({ id, name, entries, heir }) => {
        const [first] = entries;
        return (
          <NativeSelect
            key={id}
            classNames={{ root: classes.mapping }}
            label={name}
            description={first && `${count(entries.length, 'block')}: ${summaryOf(first) || nameOf(first)}`}
            data={[...(heir === undefined ? [{ value: '', label: 'Keep as unplaced' }] : []), ...targets]}
            value={value[id] ?? heir ?? ''}
            onChange={({ target }) => choose(id, target.value)}
          />
        );
      })}
    </Stack>
  );
}
