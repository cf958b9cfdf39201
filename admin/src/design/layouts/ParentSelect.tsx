import { NativeSelect } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { layoutsQuery } from '../../app/api/queries';
import { bodyPlaceholders, readOutline } from './outline';

interface ParentSelectProps {
  /** A layout's name, or null for none. */
  value: string | null;
  onChange: (parent: string | null) => void;
  /** This layout and its descendants are left out, as they would make a cycle. */
  child?: string;
}

export function ParentSelect({ value, onChange, child }: ParentSelectProps): ReactNode {
  const { data: layouts = [] } = useQuery(layoutsQuery);
  const family = new Set(child === undefined ? [] : [child]);
  for (const member of family)
    for (const { name, parent } of layouts) if (parent === member) family.add(name);
  return (
    <NativeSelect
      label="Parent"
      value={value ?? ''}
      onChange={({ target }) => onChange(target.value || null)}
      data={[
        { value: '', label: 'None: a whole document' },
        ...layouts.map(({ name }) => name).filter((name) => !family.has(name)),
      ]}
    />
  );
}

/** A parent's placeholders: `all`, and those `inBody` with the likeliest first. Undefined for no parent, and until known. */
export function useParentPlaceholders(name: string | null): { all: string[]; inBody: string[] } | undefined {
  const parent = useQuery(layoutsQuery).data?.find((layout) => layout.name === name);
  const { data: outline } = useQuery({
    queryKey: ['outline', parent?.id, parent?.revision],
    queryFn: () => readOutline(parent?.id ?? ''),
    enabled: parent !== undefined,
  });
  if (parent === undefined || outline === undefined) return undefined;
  return {
    all: parent.placeholders.map((placeholder) => placeholder.name),
    inBody: bodyPlaceholders(parent, outline),
  };
}

interface TargetSelectProps {
  names: readonly string[];
  value: string | undefined;
  onChange: (name: string) => void;
}

export function TargetSelect({ names, value, onChange }: TargetSelectProps): ReactNode {
  return (
    <NativeSelect
      label="Fills the parent’s placeholder"
      data={names}
      value={value}
      disabled={names.length === 0}
      error={names.length === 0 && 'This parent has no placeholder in its body.'}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
