import { IconLink } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Empty } from '../../ui/Empty';
import { Screen } from '../../ui/Screen';
import { PreviewLinks } from './PreviewLinks';

export function PreviewLinksScreen(): ReactNode {
  return (
    <Screen
      title="Preview links"
      lead="Anyone who has one of these links sees a draft without signing in, until it expires or is revoked."
    >
      <PreviewLinks
        empty={
          <Empty icon={IconLink} title="No draft is being shared">
            To show somebody a draft, open its page and press Preview link.
          </Empty>
        }
      />
    </Screen>
  );
}
