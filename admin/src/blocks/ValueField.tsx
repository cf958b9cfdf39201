import { Checkbox, NativeSelect, NumberInput, Textarea, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { MediaField } from '../media/MediaField';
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
      return <NumberField {...typed} value={value} onChange={onChange} />;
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
      // A date input would cut off the time of a value that has one.
      return <TextInput {...typed} type={text.includes('T') ? 'text' : 'date'} onChange={setText} />;
    default:
      return <Textarea {...typed} autosize maxRows={12} onChange={setText} />;
  }
}

/** Holds on to "1." and "-" while they are on their way to being numbers. */
function NumberField({ value, onChange, ...rest }: Omit<FieldProps, 'property'>): ReactNode {
  const [typed, setTyped] = useState<string | number>('');
  const numberOf = (entry: string | number): number | undefined => {
    const number = Number.parseFloat(String(entry));
    return Number.isFinite(number) ? number : undefined;
  };
  const stored = typeof value === 'number' ? value : undefined;
  return (
    <NumberInput
      {...rest}
      hideControls
      value={numberOf(typed) === stored ? typed : (stored ?? '')}
      onChange={(entry) => {
        setTyped(entry);
        if (numberOf(entry) !== stored) onChange(numberOf(entry));
      }}
    />
  );
}
