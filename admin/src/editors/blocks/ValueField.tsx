import { Checkbox, NativeSelect, Textarea, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { MediaField } from '../../content/media/MediaField';
import { CheckedInput, type CheckedInputProps, DateInput, DecimalInput } from '../../ui/CheckedInput';
import { isSafeLink } from '../rich-text/addresses';
import { labelOf, needsValue, type Property } from './properties';

export interface FieldProps {
  property: Property;
  value: unknown;
  /** Undefined leaves the property to its default. */
  onChange: (value: unknown) => void;
  readOnly?: boolean;
}

const asText = (value: unknown): string =>
  ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : '';

/** The input for a property of any type but `list`. */
export function ValueField({ property, value, onChange, readOnly = false }: FieldProps): ReactNode {
  const text = asText(value);
  const fallback = asText(property.default);
  const required = needsValue(property) && !readOnly;
  const common = { label: labelOf(property), required, withAsterisk: required, value: text };
  const typed = { ...common, readOnly, placeholder: fallback, variant: readOnly ? 'filled' : 'default' };
  const setText = ({ target }: { target: { value: string } }): void =>
    onChange(target.value === '' ? undefined : target.value);

  switch (property.type) {
    case 'boolean':
      return (
        <Checkbox
          label={common.label}
          checked={(value ?? property.default) === true}
          disabled={readOnly}
          onChange={({ target }) => onChange(target.checked)}
        />
      );
    case 'choice': {
      if (readOnly) return <TextInput {...typed} />;
      const none = { value: '', label: fallback === '' ? 'Not chosen' : `Default (${fallback})` };
      const options = [...new Set([...(property.options ?? []), text])].filter((option) => option !== '');
      return <NativeSelect {...common} data={[none, ...options]} onChange={setText} />;
    }
    case 'number':
      return <NumberField {...typed} onChange={onChange} />;
    case 'url':
      return (
        <TextInput
          {...typed}
          inputMode="url"
          error={!isSafeLink(text) && 'Use a path such as /about, or an https, mailto, tel or sms address.'}
          onChange={setText}
        />
      );
    case 'image':
      return (
        <MediaField
          label={common.label}
          description={
            text === '' && fallback !== '' ? 'The default image shows until you choose one.' : undefined
          }
          required={required}
          value={text || null}
          disabled={readOnly}
          onChange={(id) => onChange(id ?? undefined)}
        />
      );
    case 'date':
      return <DateField {...typed} onChange={(day) => onChange(day || undefined)} />;
    default:
      return <Textarea {...typed} autosize maxRows={12} onChange={setText} />;
  }
}

type InputProps = Omit<CheckedInputProps, 'advice'>;

/** Holds on to how a number was typed, such as "1." on its way to 1.5. */
function NumberField({
  value,
  onChange,
  ...rest
}: Omit<InputProps, 'onChange'> & Pick<FieldProps, 'onChange'>): ReactNode {
  const [typed, setTyped] = useState('');
  return (
    <DecimalInput
      {...rest}
      value={typed !== '' && String(Number(typed)) === value ? typed : value}
      onChange={(text) => {
        setTyped(text);
        onChange(text === '' ? undefined : Number(text));
      }}
    />
  );
}

/** A date input would show nothing of a value that has a time, or any other form. */
function DateField(props: InputProps): ReactNode {
  const isDay = /^(?:\d{4}-\d\d-\d\d)?$/.test(props.value);
  // It stays a text input while its time is retyped.
  const [beganAsDay] = useState(isDay);
  if (isDay && beganAsDay) return <DateInput {...props} />;
  const advice = 'Not saved. Type a date such as 2030-01-31, or 2030-01-31T09:00 with a time.';
  return <CheckedInput {...props} advice={advice} isReadable={isMoment} />;
}

/** JavaScript would read 30 February as a day in March. */
function isMoment(text: string): boolean {
  const day = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d.*)?$/.exec(text)?.[1];
  return day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day);
}
