import { TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { useUnfinishedField } from './unfinished-fields';

export interface CheckedInputProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: string;
  /** Gets only what can be read, and the empty text for a field that has been cleared. */
  onChange: (text: string) => void;
  /** Shown for as long as the field holds anything else. */
  advice: string;
  isReadable?: (text: string) => boolean;
}

/** An input that says so when what it shows is not what it has passed on. */
export function CheckedInput({
  value,
  onChange,
  advice,
  isReadable,
  error,
  ...rest
}: CheckedInputProps): ReactNode {
  const [unread, setUnread] = useState<string>();
  useUnfinishedField(unread !== undefined);
  const read = ({ currentTarget: input }: SyntheticEvent<HTMLInputElement>): void => {
    const { value: text, validity } = input;
    const fits = !validity.rangeUnderflow && !validity.rangeOverflow && isReadable?.(text) !== false;
    const isRead = !validity.badInput && (text === value || text === '' || fits);
    // A form around it cannot be sent meanwhile.
    input.setCustomValidity(isRead ? '' : advice);
    setUnread(isRead ? undefined : text);
    if (isRead && text !== value) onChange(text);
  };
  return (
    <TextInput
      {...rest}
      value={unread ?? value}
      error={unread === undefined ? error : advice}
      onChange={read}
      // Half a date has the same value as none, so the browser reports no change between the two.
      onKeyUp={read}
      onBlur={read}
    />
  );
}

type Preset = Omit<CheckedInputProps, 'advice'> & { advice?: string };

/** A year that is still being typed, such as 0020, does not count. */
export function DateInput(props: Preset): ReactNode {
  const advice = 'Not saved. Give a real day, month and year, or clear them all.';
  return <CheckedInput type="date" min="1000-01-01" max="9999-12-30" advice={advice} {...props} />;
}

/** It is a text input, since one for numbers drops some keys and reports what it cannot read as empty. */
export function DecimalInput(props: Preset): ReactNode {
  return (
    <CheckedInput
      advice="Not saved. Type a number such as 12 or 3.5, of up to 15 digits."
      isReadable={isNumber}
      {...props}
    />
  );
}

/** With more digits, a number would be rounded. */
function isNumber(text: string): boolean {
  const digits = /^\s*[-+]?(\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?\s*$/i.exec(text)?.[1];
  return digits !== undefined && digits.replace('.', '').replace(/^0+|0+$/g, '').length <= 15;
}
