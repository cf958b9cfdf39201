import { Button, Menu } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconChevronRight, IconPlus, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { RowButton } from '../../ui/RowButton';
import { FieldEditor } from './FieldEditor';
import { type FieldDraft, fieldDraftOf, type FieldType, TYPE_NAMES } from './form-draft';
import type { Builder } from './use-builder';
import classes from './forms.module.css';

export function FieldList({ builder }: { builder: Builder }): ReactNode {
  const { fields } = builder.draft;
  const [openId, setOpenId] = useState<number>();
  const set = (next: readonly FieldDraft[]): void => builder.change({ fields: next });
  const add = (type: FieldType): void => {
    const field = fieldDraftOf({ type, label: '' });
    set([...fields, field]);
    setOpenId(field.id);
  };
  return (
    <>
      <ol className={classes.fields} aria-label="Fields">
        {fields.map((field, index) => {
          const name = field.label.trim() || 'New field';
          const others = fields.toSpliced(index, 1);
          const moveTo = (place: number): (() => void) | undefined =>
            fields[place] && (() => set(others.toSpliced(place, 0, field)));
          const isOpen = field.id === openId || builder.errorOf(field) !== undefined;
          return (
            <li key={field.id} aria-label={name}>
              <div className={classes.fieldHead}>
                <button
                  type="button"
                  aria-expanded={isOpen}
                  onClick={() => setOpenId(isOpen ? undefined : field.id)}
                >
                  <IconChevronRight size={15} aria-hidden />
                  <strong>{name}</strong>
                  <span>
                    {TYPE_NAMES[field.type]}
                    {field.required && ', required'}
                  </span>
                </button>
                <RowButton icon={IconArrowUp} label={`Move ${name} up`} onClick={moveTo(index - 1)} />
                <RowButton icon={IconArrowDown} label={`Move ${name} down`} onClick={moveTo(index + 1)} />
                <RowButton
                  icon={IconTrash}
                  label={`Remove ${name}`}
                  onClick={others[0] && (() => set(others))}
                />
              </div>
              {isOpen && (
                <FieldEditor
                  field={field}
                  errorOf={(value) => builder.errorOf(field, value)}
                  onChange={(changes) => set(fields.with(index, { ...field, ...changes }))}
                />
              )}
            </li>
          );
        })}
      </ol>
      <Menu position="bottom-start" returnFocus={false}>
        <Menu.Target>
          <Button variant="default" leftSection={<IconPlus size={16} aria-hidden />} mr="auto">
            Add a field
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {Object.entries(TYPE_NAMES).map(([type, label]) => (
            <Menu.Item key={type} onClick={() => add(type as FieldType)}>
              {label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
