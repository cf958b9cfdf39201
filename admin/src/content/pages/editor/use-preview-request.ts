import { useQuery } from '@tanstack/react-query';
import type { Schemas } from '../../../app/api/client';
import { componentsQuery } from '../../../app/api/queries';
import { blocksIn, typeOf } from '../../../editors/blocks/blocks';
import type { Page } from '../page-api';

/**
 * The page's draft in the live design, as a publish would show it. Only a page that builds on something
 * unpublished is shown in the drafts of layouts and components.
 */
export function usePreviewRequest(
  page: Page,
  wantsDrafts = false,
): Pick<Schemas['CreatePreview'], 'page' | 'drafts'> {
  const { data: components = [] } = useQuery(componentsQuery);
  const needsDrafts =
    page.placeholders.every(({ live }) => !live) ||
    page.placeholders.some(({ name, live }) => !live && Object.hasOwn(page.contents, name)) ||
    blocksIn(Object.values(page.contents).flat()).some((block) =>
      typeOf(block).needsDrafts?.(block, components),
    );
  return { page: page.id, drafts: wantsDrafts || needsDrafts ? 'all' : undefined };
}
