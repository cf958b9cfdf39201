import {
  Button,
  Checkbox,
  Fieldset,
  Group,
  NativeSelect,
  SimpleGrid,
  Stack,
  TagsInput,
  Text,
  TextInput,
} from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { PropertyForm } from '../../editors/blocks/PropertyForm';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';
import type { PropertyRename } from './property-renames';
import { isComplete, nameError, type Property, TYPE_NAMES } from './property-rules';

type Field = NonNullable<Property['fields']>[number];

interface PropertyDialogProps {
  noun: string;
  /** Absent for a new one. */
  original: Property | undefined;
  others: readonly Property[];
  onSave: (property: Property, renames: PropertyRename[]) => Promise<void>;
  onClose: () => void;
}

export function PropertyDialog({ noun, original, others, onSave, onClose }: PropertyDialogProps): ReactNode {
  const [property, setProperty] = useState<Property>(original ?? { name: '', type: 'text' });
  // The name that each field of the list had when the dialog opened.
  const [formerNames, setFormerNames] = useState<(string | undefined)[]>(
    original?.fields?.map(({ name }) => name) ?? [],
  );
  const siblings = [...others, property];
  const renames = [
    { from: original?.name, within: '', to: property.name },
    ...(property.fields ?? []).map(({ name }, index) => ({
      from: formerNames[index],
      within: `${property.name}.`,
      to: name,
    })),
  ].flatMap(({ from, within, to }) => (from === undefined || from === to ? [] : { from: within + from, to }));

  function change(next: Property): void {
    const [before = [], after = []] = [property.fields, next.fields];
    if (after.length !== before.length)
      setFormerNames(after.map((field) => formerNames[before.indexOf(field)]));
    setProperty(next);
  }

  return (
    <ActionDialog
      title={original === undefined ? `Add a ${noun}` : `The ${noun} ${original.name}`}
      action={original === undefined ? 'Add' : 'Save'}
      size={680}
      holdsWork={property.name !== '' && property !== original}
      disabled={!isComplete(property, siblings)}
      onSubmit={() => onSave(property, renames)}
      onClose={onClose}
    >
      <Declaration property={property} siblings={siblings} onChange={change} />
      {renames.length > 0 && (
        <Text size="sm" c="dimmed">
          A new name takes effect at once, in every template and page, live and draft. Pages keep their values
          and look the same.
        </Text>
      )}
      {original !== undefined && original.type !== property.type && (
        <Text size="sm" c="var(--warning)">
          Pages that gave a value of the old type show the default instead.
        </Text>
      )}
    </ActionDialog>
  );
}

interface DeclarationProps {
  property: Property;
  siblings: readonly Property[];
  /** A field of a list's items, which cannot be a list itself. */
  isField?: boolean;
  onChange: (property: Property) => void;
}

function Declaration({ property, siblings, isField = false, onChange }: DeclarationProps): ReactNode {
  const { name, label, type, required, options, fields } = property;
  const set = (changes: Partial<Property>): void => onChange({ ...property, ...changes });
  const types = Object.entries(TYPE_NAMES).flatMap(([value, words]) =>
    isField && value === 'list' ? [] : { value, label: words },
  );
  return (
    <Stack gap="sm">
      <SimpleGrid cols={{ base: 1, xs: 3 }}>
        <NameInput
          value={name}
          onChange={(typed) => set({ name: typed })}
          error={nameError(property, siblings)}
        />
        <TextInput
          label="Label"
          placeholder={name}
          maxLength={200}
          value={label ?? ''}
          onChange={({ target }) => set({ label: target.value || undefined })}
        />
        <NativeSelect
          label="Type"
          data={types}
          value={type}
          onChange={({ target }) =>
            onChange({ name, label, required, type: target.value as Property['type'] })
          }
        />
      </SimpleGrid>
      {type === 'choice' && (
        <TagsInput
          label="Options"
          description="Press Enter after each."
          value={options ?? []}
          onChange={(next) =>
            set({
              options: next.length > 0 ? next : undefined,
              default: next.find((option) => option === property.default),
            })
          }
        />
      )}
      {type === 'list' && (
        <Fields fields={fields ?? []} onChange={(next) => set(withFields(property, next))} />
      )}
      <PropertyForm
        key={type}
        properties={[{ name: 'default', label: 'Default', type, options, fields }]}
        values={{ default: property.default }}
        onChange={(values) => set({ default: values.default })}
      />
      <Checkbox
        label="Required"
        checked={required === true}
        onChange={({ target }) => set({ required: target.checked || undefined })}
      />
    </Stack>
  );
}

/** The default items keep their values for the fields that stay, even under new names. */
function withFields(list: Property, fields: Field[]): Partial<Property> {
  const before = list.fields ?? [];
  if (fields.length === 0 || before.length === 0 || !Array.isArray(list.default))
    return { fields: fields.length > 0 ? fields : undefined, default: undefined };
  const carry = (item: Record<string, unknown>): unknown =>
    Object.fromEntries(
      fields.flatMap((field, index) => {
        const old = fields.length === before.length ? before[index] : before.find((one) => one === field);
        return old?.type === field.type && Object.hasOwn(item, old.name)
          ? [[field.name, item[old.name]]]
          : [];
      }),
    );
  return { fields, default: list.default.map(carry) };
}

function Fields({ fields, onChange }: { fields: Field[]; onChange: (fields: Field[]) => void }): ReactNode {
  return (
    <>
      {fields.map((field, index) => (
        <Fieldset key={index} legend={`Field ${index + 1} of each item`} variant="filled" pos="relative">
          <Declaration
            isField
            property={field}
            siblings={fields}
            onChange={(next) => onChange(fields.with(index, next as Field))}
          />
          <Button
            variant="default"
            size="xs"
            pos="absolute"
            right={20}
            bottom={14}
            onClick={() => onChange(fields.toSpliced(index, 1))}
          >
            Remove field {index + 1}
          </Button>
        </Fieldset>
      ))}
      <Group gap="sm">
        <Button
          variant="default"
          size="xs"
          leftSection={<IconPlus size={14} aria-hidden />}
          onClick={() => onChange([...fields, { name: '', type: 'text' }])}
        >
          Add a field
        </Button>
        {fields.length === 0 && (
          <Text size="xs" c="dimmed">
            Without fields, each item is one plain value.
          </Text>
        )}
      </Group>
    </>
  );
}
