import { useMemo, useState } from 'react';
import { api, sendTagged, type Tagged } from '../../../app/api/client';
import { versionOf } from '../../../app/api/versions';
import { fieldName } from '../../../changes/history/field-names';
import { BlockLists, type Contents, type Lists } from '../../../editors/blocks/block-lists';
import type { Block } from '../../../editors/blocks/block-type';
import type { FormerPlace } from '../../../editors/blocks/Tray';
import type { DraftSource } from '../../../editors/drafts/draft-session';
import { type Draft, useDraft } from '../../../editors/drafts/use-draft';
import { type Page, readPage } from '../page-api';
import { asOptionFields, type OptionFields, underPrefix, withPrefix } from './option-fields';

/** Each placeholder is a field of its own, under its id: two people's edits merge, and a rename changes nothing. */
const CONTENT = 'contents.';

/** And so is each custom field, under its name. */
export const CUSTOM = 'fields.';

/** Those that the draft and the API hold alike. */
const PLAIN = [
  'title',
  'description',
  'locale',
  'codeBehind',
  'menuTitle',
  'showInMenus',
  'date',
  'image',
  'canonical',
  'noIndex',
] as const;

type PlainFields = Pick<Page, (typeof PLAIN)[number]>;

type PageFields = PlainFields &
  OptionFields & {
    [field: `${typeof CUSTOM}${string}`]: unknown;
    [field: `${typeof CONTENT}${string}`]: readonly Block[] | null;
  };

export interface PageDraft extends Draft<Page, PageFields> {
  readonly blocks: BlockLists;
  readonly lists: Lists;
  readonly unplaced: readonly FormerPlace[];
  readonly editContents: (changes: Contents) => void;
  readonly labelOf: (field: string) => string;
  /** Saves, and throws if that leaves anything unsaved. */
  readonly current: () => Promise<Tagged<Page>>;
  readonly reload: () => Promise<void>;
}

export function usePageDraft(latest: Tagged<Page>): PageDraft {
  const { id } = latest.resource;
  const [blocks] = useState(() => new BlockLists());
  const draft = useDraft(latest, sourceFor(id, blocks));
  const lists = useMemo(() => blocks.syncAll(contentsIn(draft.fields)), [blocks, draft.fields]);

  const { placeholders, unplaced: stored } = draft.resource;
  const unplaced = [...lists]
    .filter(([key, entries]) => entries.length > 0 && !placeholders.some((one) => one.id === key))
    .map(([key]) => {
      const { placeholder = 'Content', layout = 'an earlier layout' } =
        stored.find(({ placeholderId }) => placeholderId === key) ?? {};
      return { id: key, name: placeholder, layout };
    });

  return {
    ...draft,
    blocks,
    lists,
    unplaced,
    editContents: (changes) => draft.edit(withPrefix(CONTENT, changes)),
    labelOf(field) {
      const place = [...placeholders, ...unplaced].find((one) => CONTENT + one.id === field);
      return fieldName(place === undefined ? field : CONTENT + place.name);
    },
    async current() {
      const saved = await draft.flush();
      if (saved !== undefined) return saved;
      throw new Error('Your latest changes are not saved yet. Close this to see why.');
    },
    reload: async () => draft.adopt(await readPage(id)),
  };
}

function sourceFor(id: string, blocks: BlockLists): DraftSource<Page, PageFields> {
  return {
    fieldsOf: (page) => ({
      ...(plainIn(page) as PlainFields),
      ...withPrefix(CUSTOM, page.fields),
      ...asOptionFields(page.options),
      ...withPrefix(CONTENT, storedContents(page)),
    }),
    async save(changes, etag) {
      const contents = contentsIn(changes);
      const sent = blocks.sync(contents);
      const body = {
        ...plainIn(changes),
        fields: underPrefix(CUSTOM, changes),
        options: underPrefix('options.', changes),
        contents: contents as Page['contents'],
        allowUnfinished: true,
      };
      const saved = await sendTagged(
        api.PATCH('/api/pages/{id}', { params: versionOf({ resource: { id }, etag }), body }),
      );

      const stored = storedContents(saved.resource);
      for (const key of Object.keys(contents)) {
        for (const [index, block] of (sent.get(key) ?? []).entries()) {
          const warning = saved.resource.warnings?.find(({ field }) => field === `${CONTENT}${key}.${index}`);
          blocks.noteSaved(block, stored[key]?.[index], warning?.message);
        }
      }
      return saved;
    },
  };
}

function storedContents({ placeholders, contents, unplaced }: Page): Contents {
  const byName = new Map(Object.entries(contents));
  return Object.fromEntries([
    ...placeholders.map(({ id, name }) => [id, byName.get(name) ?? null] as const),
    ...unplaced.map(({ placeholderId, blocks }) => [placeholderId, blocks] as const),
  ]);
}

function plainIn(fields: Partial<PlainFields>): Partial<PlainFields> {
  return Object.fromEntries(PLAIN.map((name) => [name, fields[name]]));
}

function contentsIn(fields: Partial<PageFields>): Contents {
  return underPrefix(CONTENT, fields) as Contents;
}
