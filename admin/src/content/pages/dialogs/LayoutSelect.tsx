import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../../../app/api/client';

export type Layout = Schemas['LayoutSummary'];

interface LayoutSelectProps {
  layouts: readonly Layout[];
  value: Layout | undefined;
  onChange: (id: string) => void;
}

export function LayoutSelect({ layouts, value, onChange }: LayoutSelectProps): ReactNode {
  return (
    <NativeSelect
      label="Layout"
      description={value?.description}
      inputWrapperOrder={['label', 'input', 'description']}
      data={layouts.map(({ id, name, status }) => ({
        value: id,
        label: status === 'draft' ? `${name} (not published)` : name,
      }))}
      value={value?.id}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
