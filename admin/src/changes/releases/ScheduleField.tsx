import { TextInput } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { inputTime } from '../../ui/When';

const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll('_', ' ');

/** Null also for a time that the clocks skip, which would be read as an hour later. */
function toIso(local: string): string | null {
  const time = new Date(local);
  if (Number.isNaN(time.getTime())) return null;
  return inputTime(time.toISOString()) === local ? time.toISOString() : null;
}

function faultOf({ value, validity }: HTMLInputElement): string | undefined {
  if (validity.badInput) return 'Give both a date and a time.';
  const isSkipped = /^[1-9]/.test(value) && toIso(value) === null;
  return isSkipped ? 'The clocks skip this time. Choose another.' : undefined;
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
  const [fault, setFault] = useState<string>();
  // Half a date has the same value as none, so the browser reports no change between the two.
  const check = ({ currentTarget: input }: SyntheticEvent<HTMLInputElement>): void => {
    input.setCustomValidity(faultOf(input) ?? '');
    setFault(faultOf(input));
  };
  return (
    <TextInput
      type="datetime-local"
      label={label}
      description={`In your time zone, ${ZONE}`}
      required={required}
      max="9999-12-31T23:59"
      value={toIso(typed) === value ? typed : inputTime(value)}
      error={fault}
      onKeyUp={check}
      onBlur={check}
      onChange={(event) => {
        check(event);
        setTyped(event.target.value);
        onChange(toIso(event.target.value));
      }}
    />
  );
}
