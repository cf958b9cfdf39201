import { TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useNavigation } from 'react-router';

const PAUSE_MS = 150;

interface SearchBoxProps {
  label: string;
  /** What can be typed, where the label does not say it. */
  placeholder?: string;
  /** What is searched for now. The box follows when something else changes it, such as a link. */
  value: string | null;
  /** Called at a pause in the typing, with null for an empty box. */
  onSearch: (text: string | null) => void;
  'data-autofocus'?: boolean;
}

/** Fills the room that is left in a `FilterBar`. */
export function SearchBox({
  label,
  placeholder = label,
  value,
  onSearch,
  ...rest
}: SearchBoxProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const asked = useRef(value);
  const isLeaving = useNavigation().state === 'loading';
  const search = useDebouncedCallback((text: string) => {
    // A change of the address would call off the visit to a link that was just followed.
    if (isLeaving) return;
    asked.current = text.trim() || null;
    onSearch(asked.current);
  }, PAUSE_MS);
  useEffect(() => {
    if (value === asked.current || input.current === null) return;
    asked.current = value;
    input.current.value = value ?? '';
  }, [value]);
  return (
    <TextInput
      {...rest}
      ref={input}
      type="search"
      aria-label={label}
      placeholder={placeholder}
      leftSection={<IconSearch size={16} aria-hidden />}
      maxLength={200}
      flex="1 1 220px"
      defaultValue={value ?? ''}
      onChange={({ target }) => search(target.value)}
    />
  );
}
