import { KINDS, pluralOf } from '../../app/kinds';
import { Button, Group, NativeSelect, TextInput } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useAdministersEverySite } from '../../app/shell/me';
import { DateInput } from '../../ui/CheckedInput';
import { useParam } from '../../ui/use-address';
import type { Entry } from './Sentence';

/** The kinds whose saves are logged under another word. */
const ACTION_NOUNS: Partial<Record<string, string>> = { string: 'strings', order: 'page.order' };

const CONTENT_KINDS = [
  { value: '', label: 'Everything' },
  ...Object.keys(KINDS).map((type) => ({ value: ACTION_NOUNS[type] ?? type, label: pluralOf(type) })),
  { value: 'release', label: 'Releases' },
  { value: 'release.rollback', label: 'Rollbacks' },
  { value: 'placeholder', label: 'Placeholder renames' },
  { value: 'content', label: 'Unplaced content' },
  { value: 'import', label: 'Imports' },
  { value: 'site', label: 'Sites' },
  { value: 'webhook', label: 'Webhooks' },
];
const ACCESS_KINDS = [
  { value: 'user', label: 'Users' },
  { value: 'sign-in', label: 'Sign-ins' },
  { value: 'sign-in.fail', label: 'Failed sign-ins' },
  { value: 'link', label: 'One-time links' },
  { value: 'token', label: 'API tokens' },
];

/** The advice hangs below its input, so that the row of filters stays in line. */
const UNAPPLIED = {
  advice: 'Unfinished: not applied',
  styles: {
    root: { position: 'relative' },
    wrapper: { marginBottom: 0 },
    error: { position: 'absolute', marginTop: 4 },
  },
} as const;

const isId = (text: string | null): boolean => /^[\da-f]{8}-[\da-f-]{27}$/.test(text ?? '');

/** The filters live in the query string. `sample` is an entry that passes them, and lends its names to ids. */
export function AuditFilters({ sample }: { sample: Entry | undefined }): ReactNode {
  const [action, setAction] = useParam('action');
  const [actor, setActor] = useParam('actor');
  const [subject, setSubject] = useParam('subject');
  const [from, setFrom] = useParam('from');
  const [to, setTo] = useParam('to');
  const kinds = useAdministersEverySite() ? [...CONTENT_KINDS, ...ACCESS_KINDS] : CONTENT_KINDS;
  const other = action === null || kinds.some(({ value }) => value === action) ? [] : [action];
  return (
    <Group gap="xs" align="flex-end" mb="md">
      <NativeSelect
        label="About"
        w={180}
        data={[...kinds, ...other]}
        value={action ?? ''}
        onChange={({ target }) => setAction(target.value || null)}
      />
      {!isId(actor) && (
        <TextInput
          label="By"
          placeholder="Exact name"
          w={160}
          value={actor ?? ''}
          onChange={({ target }) => setActor(target.value || null)}
        />
      )}
      <DateInput label="From" {...UNAPPLIED} value={from ?? ''} onChange={(day) => setFrom(day || null)} />
      <DateInput label="To" {...UNAPPLIED} value={to ?? ''} onChange={(day) => setTo(day || null)} />
      {isId(actor) && (
        <Narrowing onRemove={() => setActor(null)}>By {sample?.actor ?? 'one person'}</Narrowing>
      )}
      {subject !== null && (
        <Narrowing onRemove={() => setSubject(null)}>Only {sample?.details.name ?? 'one item'}</Narrowing>
      )}
    </Group>
  );
}

function Narrowing({ onRemove, children }: { onRemove: () => void; children: ReactNode }): ReactNode {
  return (
    <Button
      variant="default"
      maw={280}
      rightSection={<IconX size={14} role="img" aria-label="remove this filter" />}
      onClick={onRemove}
    >
      {children}
    </Button>
  );
}
