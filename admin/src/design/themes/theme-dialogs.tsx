import { namedVersionOf, shownVersionOf } from '../../app/api/versions';
import { draftQuery, readItem } from '../../changes/history/revisions';
import { asWarned, ScheduleWarning } from '../../changes/releases/ScheduledWork';
import { Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ApiError, problemOf, type Schemas, send } from '../../app/api/client';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';

export type Theme = Schemas['Theme'];

async function shownVersion(theme: Theme): Promise<ReturnType<typeof namedVersionOf>> {
  const { header } = await shownVersionOf('theme', theme, readItem<Theme>({ type: 'theme', id: theme.id }));
  return namedVersionOf(theme.id, header['If-Match']);
}

/** A refusal is put in terms of the dialog rather than the request. */
async function saveTheme(
  theme: Theme | undefined,
  name: string,
  stylesheets: string[],
  asDraft: boolean,
): Promise<void> {
  const query = draftQuery(asDraft);
  try {
    await send(
      theme === undefined
        ? api.POST('/api/themes', { params: { query }, body: { name, stylesheets } })
        : api.PATCH('/api/themes/{name}', {
            params: { ...(await shownVersion(theme)), query },
            body: { stylesheets },
          }),
    );
  } catch (error) {
    const problem = problemOf(error);
    const [fault] = problem.errors ?? [];
    const url = stylesheets.find((_, index) => (fault ?? problem).field?.endsWith(`.${index}`));
    const detail = fault?.message ?? problem.detail;
    throw new ApiError({
      ...problem,
      detail: url === undefined ? detail : `“${url}” cannot be used. ${detail}`,
    });
  }
}

/** Without a `theme` it makes a new one. Pages name their theme, so the name of an old one stays. */
export function ThemeDialog({
  theme,
  isDraft = false,
  onClose,
}: {
  theme?: Theme;
  isDraft?: boolean;
  onClose: () => void;
}): ReactNode {
  const name = theme?.name;
  const original = theme?.stylesheets.join('\n') ?? '';
  const [lines, setLines] = useState(original);
  const [typed, setTyped] = useState('');
  const urls = lines
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  return (
    <ActionDialog
      title={name === undefined ? 'New theme' : `Edit ${isDraft ? 'the draft of ' : ''}${name}`}
      action={name === undefined ? 'Create' : isDraft ? 'Save the draft' : 'Save'}
      size={560}
      mayBeDraft={theme === undefined || theme.status === 'published'}
      affects={theme && { type: 'theme', id: theme.id }}
      holdsWork={lines !== original}
      onSubmit={(asDraft) => saveTheme(theme, typed.trim(), urls, asDraft || isDraft)}
      onClose={onClose}
    >
      {name === undefined && (
        <NameInput
          value={typed}
          onChange={setTyped}
          description="Pages and code refer to it by this, so it cannot be changed later."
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

export function DeleteThemeDialog({ theme, onClose }: { theme: Theme; onClose: () => void }): ReactNode {
  return (
    <ActionDialog
      title={`Delete ${theme.name}?`}
      action="Delete"
      isDangerous
      affects={{ type: 'theme', id: theme.id }}
      onSubmit={async () =>
        send(
          api.DELETE('/api/themes/{name}', {
            params: { ...(await shownVersion(theme)), query: asWarned(theme) },
          }),
        )
      }
      onClose={onClose}
    >
      <Text size="sm">
        This works only while no page has chosen it. Check that no code chooses it either. You can bring it
        back from the trash.
      </Text>
      <ScheduleWarning scheduled={theme.scheduled} />
    </ActionDialog>
  );
}
