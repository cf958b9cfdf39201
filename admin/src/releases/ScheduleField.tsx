import { TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { inputTime } from '../ui/When';

const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll('_', ' ');

function toIso(local: string): string | null {
  const time = new Date(local);
  return Number.isNaN(time.getTime()) ? null : time.toISOString();
}

interface ScheduleFieldProps {
  /** An ISO time. Null while the field is empty or incomplete. */
  value: string | null;
  onChange: (value: string | null) => void;
  label: string;
  required?: boolean;
}

/** A date and time, typed in the reader's time zone. */
export function ScheduleField({ value, onChange, label, required }: ScheduleFieldProps): ReactNode {
  // What is half typed, such as the year 0002, does not survive the way there and back.
  const [typed, setTyped] = useState('');
  return (
    <TextInput
      type="datetime-local"
      label={label}
      description={`In your time zone, ${ZONE}`}
      required={required}
      max="9999-12-31T23:59"
      value={toIso(typed) === value ? typed : inputTime(value)}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(toIso(target.value));
      }}
    />
  );
}
