import { Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ApiError, problemOf, type Schemas, send, type Tagged } from '../../app/api/client';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';

interface ThemeDialogProps {
  site: Tagged<Schemas['Site']>;
  name: string;
  onClose: () => void;
}

/** Replaces one theme, or with null removes it. A refusal is put in terms of the dialog rather than the request. */
async function saveTheme(
  { resource, etag }: ThemeDialogProps['site'],
  name: string,
  urls: string[] | null,
): Promise<void> {
  const others = Object.entries(resource.themes).filter(([other]) => other !== name);
  const themes = Object.fromEntries(urls === null ? others : [...others, [name, urls] as const]);
  const params = { path: { key: resource.key }, header: { 'If-Match': etag } };
  try {
    await send(api.PATCH('/api/sites/{key}/themes', { params, body: { themes } }));
  } catch (error) {
    const problem = problemOf(error);
    const [fault] = problem.errors ?? [];
    const url = urls?.find((_, index) => (fault ?? problem).field === `themes.${name}.${index}`);
    let detail = fault?.message ?? problem.detail;
    if (url !== undefined) detail = `“${url}” cannot be used. ${detail}`;
    if (problem.code === 'version-conflict')
      detail = 'Someone changed the site meanwhile. The list is now up to date: check it, and try again.';
    throw new ApiError({ ...problem, detail });
  }
}

/** Without a `name` it makes a new theme. Pages name their theme, so the name of an old one stays. */
export function ThemeDialog({
  site,
  name,
  onClose,
}: Omit<ThemeDialogProps, 'name'> & { name?: string }): ReactNode {
  const { themes } = site.resource;
  const [original] = useState(name === undefined ? '' : (themes[name] ?? []).join('\n'));
  const [lines, setLines] = useState(original);
  const [typed, setTyped] = useState('');
  const isTaken = name === undefined && Object.hasOwn(themes, typed.trim());
  const urls = lines
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  return (
    <ActionDialog
      title={name === undefined ? 'New theme' : `Edit ${name}`}
      action={name === undefined ? 'Create' : 'Save'}
      size={560}
      disabled={isTaken}
      affects={name === undefined ? undefined : ['themes', name]}
      holdsWork={lines !== original}
      onSubmit={() => saveTheme(site, name ?? typed.trim(), urls)}
      onClose={onClose}
    >
      {name === undefined && (
        <NameInput
          value={typed}
          onChange={setTyped}
          description="Pages and code refer to it by this, so it cannot be changed later."
          error={isTaken ? 'There is a theme of that name.' : undefined}
        />
      )}
      <Textarea
        label="Stylesheets"
        description="One a line, in the order they load. Write a live asset as asset:dark.css. Start an address with ~/ for the site’s root, with / or with https://."
        placeholder="asset:dark.css"
        autosize
        minRows={4}
        spellCheck={false}
        data-autofocus={name !== undefined || undefined}
        styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
        value={lines}
        onChange={({ target }) => setLines(target.value)}
      />
    </ActionDialog>
  );
}

export function DeleteThemeDialog({ site, name, onClose }: ThemeDialogProps): ReactNode {
  return (
    <ActionDialog
      title={`Delete ${name}?`}
      action="Delete"
      isDangerous
      affects={['themes', name]}
      onSubmit={() => saveTheme(site, name, null)}
      onClose={onClose}
    >
      <Text size="sm">
        This works only while no page has chosen it. Check that no code chooses it either.
      </Text>
    </ActionDialog>
  );
}
