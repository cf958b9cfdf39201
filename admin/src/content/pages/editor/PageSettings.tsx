import { Button, Group, NativeSelect, Stack, Text, Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCan } from '../../../app/shell/me';
import { useSite } from '../../../app/shell/site';
import { When } from '../../../ui/When';
import { languageName } from '../../sites/languages';
import type { Overlay } from './Overlays';
import { CustomFields, ListingSettings, SearchSettings } from './PageDetails';
import { CodeSettings, ThemeSelect } from './PageOptions';
import { Translations } from './Translations';
import type { PageDraft } from './use-page-draft';

export function PageSettings({
  draft,
  onOpen,
}: {
  draft: PageDraft;
  onOpen: (overlay: Overlay) => void;
}): ReactNode {
  const { fields, edit, resource: page } = draft;
  const readOnly = !useCan('editor');
  const locales = [...new Set([...(useSite()?.locales ?? []), fields.locale])];

  /** These two reach beyond the page's own draft, so each has a dialog. */
  const withDialog = (label: string, value: string, overlay: Overlay): ReactNode => (
    <Group gap="xs" align="flex-end" wrap="nowrap">
      <TextInput label={label} value={value} readOnly variant="filled" flex={1} />
      {!readOnly && (
        <Button
          variant="default"
          aria-label={`Change the ${label.toLowerCase()}`}
          onClick={() => onOpen(overlay)}
        >
          Change
        </Button>
      )}
    </Group>
  );

  return (
    <Stack p="md">
      {withDialog('Path', page.path, 'move')}
      <Textarea
        label="Description"
        description="A sentence or two, for search engines and lists."
        autosize
        minRows={3}
        maxLength={2_000}
        readOnly={readOnly}
        value={fields.description}
        onChange={({ target }) => edit({ description: target.value })}
      />
      <NativeSelect
        label="Language"
        data={locales.map((value) => ({ value, label: `${languageName(value)} (${value})` }))}
        disabled={readOnly}
        value={fields.locale}
        onChange={({ target }) => edit({ locale: target.value })}
      />
      {withDialog('Layout', page.layout, 'layout')}
      <ThemeSelect draft={draft} />
      <CustomFields draft={draft} />
      <Translations draft={draft} />
      <ListingSettings draft={draft} />
      <SearchSettings draft={draft} />
      <CodeSettings draft={draft} />
      <Text size="xs" c="dimmed">
        Last saved by {page.updatedBy}, <When time={page.updatedAt} />.
      </Text>
    </Stack>
  );
}
