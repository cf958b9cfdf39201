import { addressOf } from '../../../app/kinds';
import { Button, Group, Radio, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, send } from '../../../app/api/client';
import { versionOf } from '../../../app/api/versions';
import { useCan } from '../../../app/shell/me';
import { useSite } from '../../../app/shell/site';
import { ActionDialog } from '../../../ui/ActionDialog';
import { ItemLink } from '../../../ui/Item';
import { Loaded } from '../../../ui/Loaded';
import { StatusPill } from '../../../ui/Pill';
import { QuietButton } from '../../../ui/QuietButton';
import { languageName } from '../../sites/languages';
import { PageInput } from '../PageInput';
import { TitleInput } from '../TitleInput';
import { SettingsGroup } from './SettingsGroup';
import type { PageDraft } from './use-page-draft';

interface TaskProps {
  draft: PageDraft;
  onClose: () => void;
}

/** The page in the site's other languages. A site with one language has none of this. */
export function Translations({ draft }: { draft: PageDraft }): ReactNode {
  const canEdit = useCan('editor');
  const { id, locale: own } = draft.resource;
  const locales = (useSite()?.locales ?? []).filter((locale) => locale !== own);
  const [task, setTask] = useState<{ locale: string } | 'leave'>();
  const translations = useQuery({
    queryKey: ['translations', id],
    queryFn: () => send(api.GET('/api/pages/{id}/translations', { params: { path: { id } } })),
    enabled: locales.length > 0,
  });
  if (locales.length === 0) return null;
  const dialog = { draft, onClose: () => setTask(undefined) };
  return (
    <SettingsGroup
      title="Translations"
      note="Each is a page of its own, with its own path, and is published apart."
    >
      <Loaded query={translations}>
        {({ items }) => (
          <Stack gap={8}>
            {locales.map((locale) => {
              const page = items.find((other) => other.locale === locale && other.id !== id);
              return (
                <Group key={locale} justify="space-between" wrap="nowrap" mih={30} fz="sm">
                  {page === undefined ? (
                    <Text size="sm" c="dimmed">
                      {languageName(locale)}
                    </Text>
                  ) : (
                    <ItemLink item={{ type: 'page', id: page.id }} inline>
                      {languageName(locale)}: {page.title || page.path}
                    </ItemLink>
                  )}
                  {page !== undefined && <StatusPill status={page.status} scheduled={page.scheduled} />}
                  {page === undefined && canEdit && (
                    <Button
                      variant="default"
                      size="xs"
                      aria-label={`Translate into ${languageName(locale)}`}
                      onClick={() => setTask({ locale })}
                    >
                      Translate
                    </Button>
                  )}
                </Group>
              );
            })}
            {canEdit && items.length > 1 && (
              <QuietButton onClick={() => setTask('leave')}>This page is not their translation</QuietButton>
            )}
          </Stack>
        )}
      </Loaded>
      {task === 'leave' && <LeaveDialog {...dialog} />}
      {typeof task === 'object' && <TranslateDialog {...dialog} locale={task.locale} />}
    </SettingsGroup>
  );
}

function TranslateDialog({ draft, locale, onClose }: TaskProps & { locale: string }): ReactNode {
  const navigate = useNavigate();
  const [way, setWay] = useState('copy');
  const [title, setTitle] = useState(draft.fields.title);
  const [path, setPath] = useState('');

  const translate = async (): Promise<void> => {
    const params = versionOf(await draft.current());
    const body = { locale, title, path: path.trim() || undefined };
    const { id } =
      way === 'copy'
        ? await send(api.POST('/api/pages/{id}/translations', { params, body }))
        : await link(params.path.id);
    await navigate(addressOf({ type: 'page', id }));
  };
  const link = async (translationOf: string): Promise<{ id: string }> => {
    const [page] = (await send(api.GET('/api/pages', { params: { query: { path } } }))).items;
    if (page === undefined || page.id === translationOf)
      throw new Error(`There is no other page at ${path}.`);
    const params = versionOf({ resource: page, etag: '*' });
    return send(api.PATCH('/api/pages/{id}', { params, body: { locale, translationOf } }));
  };
  return (
    <ActionDialog
      title={`This page in ${languageName(locale)}`}
      action={way === 'copy' ? 'Create the draft' : 'Link the pages'}
      leaves
      onSubmit={translate}
      onClose={onClose}
    >
      <Radio.Group aria-label="Where it comes from" value={way} onChange={setWay}>
        <Stack gap="xs">
          <Radio value="copy" label="Start from a copy of this page" />
          <Radio value="link" label="Use a page that is there already" />
        </Stack>
      </Radio.Group>
      {way === 'copy' ? (
        <>
          <TitleInput lang={locale} value={title} onChange={setTitle} />
          <TextInput
            label="Path"
            placeholder="Made from the title"
            value={path}
            onChange={({ target }) => setPath(target.value)}
          />
        </>
      ) : (
        <PageInput label="Page" required value={path} onChange={setPath} />
      )}
    </ActionDialog>
  );
}

function LeaveDialog({ draft, onClose }: TaskProps): ReactNode {
  const leave = async (): Promise<void> => {
    await send(
      api.PATCH('/api/pages/{id}', {
        params: versionOf(await draft.current()),
        body: { translationOf: null },
      }),
    );
    await draft.reload();
  };
  return (
    <ActionDialog
      title="Unlink this page from its translations?"
      action="Unlink"
      onSubmit={leave}
      onClose={onClose}
    >
      <Text size="sm">
        All the pages stay. The language switcher stops leading between this one and the others at once.
      </Text>
    </ActionDialog>
  );
}
