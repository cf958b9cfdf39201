import { Text, Textarea, TextInput, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { DecimalInput } from '../../ui/CheckedInput';
import { PageInput } from '../pages/PageInput';
import type { InputProps } from './FieldEditor';
import { formsQuery } from './form-api';
import { errorAt, type Setting } from './form-draft';
import type { Builder } from './use-builder';

export function FormSettings({ builder: { draft, change, problem } }: { builder: Builder }): ReactNode {
  const lacksMail = useQuery(formsQuery).data?.sendsMail === false;
  const input = (name: Setting): InputProps => ({
    value: draft[name],
    error: errorAt(problem, name),
    onChange: ({ target }) => change({ [name]: target.value }),
  });
  return (
    <>
      <Title order={2} size="h4" mt="lg">
        Sending
      </Title>
      <TextInput label="Button text" {...input('submitLabel')} />
      <Textarea label="Thank-you message" rows={2} resize="vertical" {...input('successMessage')} />
      <PageInput
        label="Thank-you page"
        description="A page to go to instead. It counts once it is published."
        placeholder="Search pages"
        {...input('successPage')}
        onChange={(successPage) => change({ successPage })}
      />
      <TextInput
        label="Mail each submission to"
        description="Addresses, with commas between. A reply goes to the visitor’s email."
        inputMode="email"
        spellCheck={false}
        {...input('recipients')}
      />
      {lacksMail && draft.recipients.trim() !== '' && (
        <Text size="sm" c="var(--warning)" role="status">
          This server sends no mail until whoever runs it sets MASTERPAGE_SMTP_URL. Submissions are still
          stored.
        </Text>
      )}
      <Title order={2} size="h4" mt="lg">
        Settings
      </Title>
      <TextInput
        label="Form name"
        description={`A layout shows it with {{form "${draft.name.trim()}"}}.`}
        {...input('name')}
      />
      <DecimalInput
        label="Days to keep submissions"
        description="Older ones are deleted for good within an hour, those already here too."
        placeholder="For ever"
        {...input('retentionDays')}
        onChange={(retentionDays) => change({ retentionDays })}
      />
      <DecimalInput
        label="Rate limit"
        description="The most submissions from one address in 15 minutes. Raise it if many visitors share a network."
        {...input('rateLimit')}
        onChange={(rateLimit) => change({ rateLimit })}
      />
    </>
  );
}
