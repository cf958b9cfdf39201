import { Group, SegmentedControl } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Empty } from './Empty';

/** The row above a list, for what narrows it. */
export function FilterBar({ children }: { children: ReactNode }): ReactNode {
  return (
    <Group gap="xs" mb="md">
      {children}
    </Group>
  );
}

interface OneOrAllProps {
  label: string;
  choices: readonly { value: string; label: string }[];
  /** Undefined for all. */
  value: string | undefined;
  onChange: (value: string | null) => void;
}

export function OneOrAll({ label, choices, value = 'all', onChange }: OneOrAllProps): ReactNode {
  return (
    <SegmentedControl
      aria-label={label}
      data={[{ value: 'all', label: 'All' }, ...choices]}
      value={value}
      onChange={(chosen) => onChange(chosen === 'all' ? null : chosen)}
      style={{ flexWrap: 'wrap' }}
    />
  );
}

/** In place of a list from which the filters have taken everything. */
export function NoMatch({ noun }: { noun: string }): ReactNode {
  return (
    <div role="status">
      <Empty icon={IconSearch} title={`No ${noun} matches`} />
    </div>
  );
}
