import { ActionIcon, Button, Group, Stack, Text } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { asValues, labelOf, type Property, type PropertyValues } from './properties';
import { type FieldProps, ValueField } from './ValueField';
import classes from './blocks.module.css';

interface PropertyFormProps {
  properties: readonly Property[];
  values: PropertyValues;
  onChange: (values: Record<string, unknown>) => void;
  readOnly?: boolean;
}

/** A field for each of a component's properties. An emptied field is left out, so that its default applies. */
export function PropertyForm({ properties, values, onChange, readOnly }: PropertyFormProps): ReactNode {
  const set = (name: string, value: unknown): void =>
    onChange(
      Object.fromEntries(
        Object.entries({ ...values, [name]: value }).filter(([, kept]) => kept !== undefined),
      ),
    );
  return (
    <Stack gap="sm">
      {properties.map((property) => {
        const Field = property.type === 'list' ? ListField : ValueField;
        return (
          <Field
            key={property.name}
            property={property}
            value={Object.hasOwn(values, property.name) ? values[property.name] : undefined}
            onChange={(value) => set(property.name, value)}
            readOnly={readOnly}
          />
        );
      })}
    </Stack>
  );
}

function ListField({ property, value, onChange, readOnly = false }: FieldProps): ReactNode {
  const shown = value ?? property.default;
  const items: unknown[] = Array.isArray(shown) ? shown : [];
  const { fields } = property;
  const label = labelOf(property);

  const actionsFor = (item: unknown, index: number): ReactNode => {
    const others = items.toSpliced(index, 1);
    const actions = [
      ['Move up', IconArrowUp, index > 0 && others.toSpliced(index - 1, 0, item)],
      ['Move down', IconArrowDown, index < others.length && others.toSpliced(index + 1, 0, item)],
      ['Remove', IconX, others],
    ] as const;
    return actions.map(([verb, Picture, result]) => (
      <ActionIcon
        key={verb}
        variant="subtle"
        color="gray"
        size={24}
        aria-label={`${verb}: ${label} ${index + 1}`}
        disabled={result === false}
        onClick={() => onChange(result)}
      >
        <Picture size={14} />
      </ActionIcon>
    ));
  };

  return (
    <fieldset className={classes.list}>
      <legend>{label}</legend>
      {items.map((item, index) => {
        const setItem = (next: unknown): void => onChange(items.with(index, next ?? ''));
        const name = `${label} ${index + 1}`;
        const type = typeof item === 'number' ? 'number' : typeof item === 'boolean' ? 'boolean' : 'text';
        return (
          <div key={index} role="group" aria-label={name} className={classes.item}>
            {!readOnly && (
              <Group gap={0} className={classes.itemActions}>
                {actionsFor(item, index)}
              </Group>
            )}
            {fields === undefined ? (
              <ValueField
                property={{ name, label: name, type }}
                value={item}
                onChange={setItem}
                readOnly={readOnly}
              />
            ) : (
              <PropertyForm
                properties={fields}
                values={asValues(item)}
                onChange={setItem}
                readOnly={readOnly}
              />
            )}
          </div>
        );
      })}
      {readOnly ? (
        items.length === 0 && (
          <Text c="dimmed" size="sm">
            None
          </Text>
        )
      ) : (
        <Button
          variant="default"
          size="compact-sm"
          fz="xs"
          leftSection={<IconPlus size={14} />}
          onClick={() => onChange([...items, fields === undefined ? '' : {}])}
        >
          Add to {label}
        </Button>
      )}
    </fieldset>
  );
}
