/** The settings that other pages, and search engines, go by. */
import { Checkbox, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useCan } from '../../../app/shell/me';
import { PropertyForm } from '../../../editors/blocks/PropertyForm';
import { ValueField } from '../../../editors/blocks/ValueField';
import { useUnfinishedField } from '../../../ui/unfinished-fields';
import { underPrefix, withPrefix } from './option-fields';
import { PageDate } from './PageDate';
import { SettingsGroup } from './SettingsGroup';
import { CUSTOM, type PageDraft } from './use-page-draft';

export function CustomFields({ draft }: { draft: PageDraft }): ReactNode {
  const readOnly = !useCan('editor');
  const { declaredFields, layout } = draft.resource;
  if (declaredFields.length === 0) return null;
  const values = Object.entries(underPrefix(CUSTOM, draft.fields)).filter(([, value]) => value !== null);
  const change = (next: Record<string, unknown>): void => {
    const all = declaredFields.map(
      ({ name }) => [name, Object.hasOwn(next, name) ? next[name] : null] as const,
    );
    draft.edit(withPrefix(CUSTOM, Object.fromEntries(all)) as Partial<PageDraft['fields']>);
  };
  return (
    <SettingsGroup title="Fields" note={`What the layout ${layout} asks of its pages.`}>
      <PropertyForm
        properties={declaredFields}
        values={Object.fromEntries(values)}
        onChange={change}
        readOnly={readOnly}
      />
    </SettingsGroup>
  );
}

export function ListingSettings({ draft: { fields, edit } }: { draft: PageDraft }): ReactNode {
  const readOnly = !useCan('editor');
  return (
    <SettingsGroup title="In menus and listings">
      <Checkbox
        label="Show in menus"
        description="Those that follow the page tree."
        disabled={readOnly}
        checked={fields.showInMenus}
        onChange={({ target }) => edit({ showInMenus: target.checked })}
      />
      <TextInput
        label="Name in menus"
        placeholder={fields.title}
        maxLength={200}
        readOnly={readOnly}
        value={fields.menuTitle}
        onChange={({ target }) => edit({ menuTitle: target.value })}
      />
      <PageDate value={fields.date} onChange={(date) => edit({ date })} readOnly={readOnly} />
      <ValueField
        property={{ name: 'image', label: 'Image for listings and sharing', type: 'image' }}
        readOnly={readOnly}
        value={fields.image}
        onChange={(image) => edit({ image: typeof image === 'string' ? image : null })}
      />
    </SettingsGroup>
  );
}

export function SearchSettings({ draft: { fields, edit } }: { draft: PageDraft }): ReactNode {
  const readOnly = !useCan('editor');
  // Half an address would be refused, and would keep the rest of the draft from being saved.
  const [typed, setTyped] = useState<string>();
  const isAddress = (text: string): boolean =>
    /^(?:|\/[^?#]*)$/.test(text) || (/^https?:\/\/\S+$/i.test(text) && URL.canParse(text));
  const isUnfinished = !isAddress(typed?.trim() ?? '');
  useUnfinishedField(isUnfinished);
  return (
    <SettingsGroup title="In search">
      <Checkbox
        label="Hide from search"
        description="From search engines, the sitemap, feeds and the site’s own search."
        disabled={readOnly}
        checked={fields.noIndex}
        onChange={({ target }) => edit({ noIndex: target.checked })}
      />
      <TextInput
        label="Canonical address"
        description="Only if this page repeats another, which search engines should list instead."
        inputMode="url"
        maxLength={2_000}
        readOnly={readOnly}
        value={typed ?? fields.canonical ?? ''}
        error={isUnfinished && 'Not saved. Give a path such as /about, or an https address.'}
        onChange={({ target }) => {
          setTyped(target.value);
          if (isAddress(target.value.trim())) edit({ canonical: target.value.trim() || null });
        }}
        onBlur={() => !isUnfinished && setTyped(undefined)}
      />
    </SettingsGroup>
  );
}
