import { Text } from '@mantine/core';
import { IconArrowUp, IconPlus, IconX } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { ActionDialog } from '../../ui/ActionDialog';
import { IconButton, PanelSection } from '../studio/PanelSection';
import type { PropertyRename, Renamer } from './property-renames';
import { type Property, TYPE_NAMES } from './property-rules';
import { PropertyDialog } from './PropertyDialog';
import studio from '../studio/studio.module.css';

const WORDS = {
  property: { title: 'Properties', holder: 'props', place: 'in a form' },
  field: { title: 'Page fields', holder: 'page.fields', place: 'in each page’s settings' },
};

interface PropertiesSectionProps {
  /** A component declares properties, and a layout the fields of its pages. */
  noun: keyof typeof WORDS;
  renamer: Renamer;
  properties: Property[];
  onChange: (properties: Property[]) => void;
}

/** They go through the draft, so that one can be declared for a source that already reads it. */
export function PropertiesSection({
  noun,
  renamer,
  properties,
  onChange,
}: PropertiesSectionProps): ReactNode {
  const { title, holder, place } = WORDS[noun];
  const [task, setTask] = useState<
    { kind: 'edit'; property?: Property } | { kind: 'remove'; property: Property }
  >();
  const close = (): void => setTask(undefined);
  const others = properties.filter((property) => property.name !== task?.property?.name);

  async function save(next: Property, renames: readonly PropertyRename[]): Promise<void> {
    const index = properties.findIndex((property) => property.name === task?.property?.name);
    const edited = index < 0 ? [...properties, next] : properties.with(index, next);
    // A source that reads the new name already can be saved only together with it.
    if (renames.length > 0 && !(await renamer.save())) {
      onChange(edited);
      if (!(await renamer.save())) onChange(properties);
    }
    for (const rename of renames) await renamer.rename(rename);
    onChange(edited);
  }

  return (
    <>
      <PanelSection
        title={title}
        action={
          <IconButton label={`Add a ${noun}`} icon={IconPlus} onClick={() => setTask({ kind: 'edit' })} />
        }
      >
        <ul className={studio.entries} hidden={properties.length === 0}>
          {properties.map((property, index) => (
            <li key={property.name}>
              <button
                type="button"
                className={studio.entry}
                onClick={() => setTask({ kind: 'edit', property })}
              >
                {property.name} <small>{describe(property)}</small>
              </button>
              <IconButton
                label={`Move ${property.name} up`}
                icon={IconArrowUp}
                disabled={index === 0}
                onClick={() => onChange(properties.toSpliced(index, 1).toSpliced(index - 1, 0, property))}
              />
              <IconButton
                label={`Remove ${property.name}`}
                icon={IconX}
                onClick={() => setTask({ kind: 'remove', property })}
              />
            </li>
          ))}
        </ul>
        <Text size="xs" c="dimmed">
          Editors fill these {place}. The source reads them as {holder}.NAME.
        </Text>
      </PanelSection>

      {task?.kind === 'edit' && (
        <PropertyDialog noun={noun} original={task.property} others={others} onSave={save} onClose={close} />
      )}
      {task?.kind === 'remove' && (
        <ActionDialog
          title={`Remove ${task.property.name}?`}
          action="Remove"
          isDangerous
          onSubmit={() => Promise.resolve(others).then(onChange)}
          onClose={close}
        >
          <Text size="sm">Pages keep the values they have for it, but no longer show them.</Text>
        </ActionDialog>
      )}
    </>
  );
}

function describe(property: Property): string {
  const notes = [property.required === true && 'required', property.default !== undefined && 'has a default'];
  return [TYPE_NAMES[property.type], ...notes].filter(Boolean).join(', ');
}
