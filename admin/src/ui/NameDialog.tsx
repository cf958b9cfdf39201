import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { FormDialog } from './Dialog';
import { useForm } from './use-form';

interface NameDialogProps {
  noun: 'component' | 'form' | 'menu';
  /** What the name is for. */
  description: string;
  create: (name: string) => Promise<{ id: string }>;
  onClose: () => void;
}

/** Makes an item that needs only a name to begin with, and goes to its screen. */
export function NameDialog({ noun, description, create, onClose }: NameDialogProps): ReactNode {
  const navigate = useNavigate();
  const form = useForm({ name: '' }, async ({ name }) => {
    const { id } = await create(name.trim());
    await navigate(`/${noun}s/${id}`, { replace: true });
  });
  return (
    <FormDialog title={`New ${noun}`} action="Create" form={form} onClose={onClose}>
      <TextInput
        label="Name"
        description={description}
        required
        autoComplete="off"
        data-autofocus
        {...form.field('name')}
      />
    </FormDialog>
  );
}
