import { Group, Input } from '@mantine/core';
import { type ReactNode, useId, useState } from 'react';
import { useSite } from '../../../app/shell/site';
import { CheckedInput, DateInput } from '../../../ui/CheckedInput';
import { inputTime } from '../../../ui/When';

const MIDNIGHT = '00:00';

interface PageDateProps {
  /** An instant, or until it is saved, a time with no offset, which the server reads in the site's zone. */
  value: string | null;
  onChange: (value: string | null) => void;
  readOnly: boolean;
}

/** Two inputs, since one for both has no value until the time is filled in too. */
export function PageDate({ value, onChange, readOnly }: PageDateProps): ReactNode {
  const zone = useSite()?.timeZone;
  const noteId = useId();
  const [hasTypedMidnight, setTypedMidnight] = useState(false);
  if (zone === undefined) return null;
  const local = value?.endsWith('Z') === true ? inputTime(value, zone) : (value ?? '');
  const [day = '', stored = ''] = local.split('T');
  const time = stored === MIDNIGHT && !hasTypedMidnight ? '' : stored;
  const change = (newDay: string, newTime: string): void => {
    setTypedMidnight(newTime === MIDNIGHT);
    onChange(newDay === '' ? null : `${newDay}T${newTime || MIDNIGHT}`);
  };
  return (
    <div role="group" aria-describedby={noteId}>
      <Group gap="xs" grow align="flex-start" wrap="nowrap">
        <DateInput label="Date" readOnly={readOnly} value={day} onChange={(text) => change(text, time)} />
        <CheckedInput
          // Without a day it starts afresh.
          key={String(day === '')}
          type="time"
          label="Time (optional)"
          advice="Not saved. Finish or clear it."
          readOnly={readOnly}
          disabled={day === ''}
          value={time}
          onChange={(text) => change(day, text)}
        />
      </Group>
      <Input.Description id={noteId} mt={4}>
        In the site’s time zone, {zone.replaceAll('_', ' ')}. Listings sort by it, or by the first publish if
        it is empty.
      </Input.Description>
    </div>
  );
}
