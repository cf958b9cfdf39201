import { IconComponents, IconFileCode, IconFileText, IconLayout, IconRocket } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useCan } from '../app/shell/me';
import { Aside } from './DataTable';
import { addressOf } from './words';
import classes from './data.module.css';

export type ItemRef = Parameters<typeof addressOf>[0];

export const ITEM_ICONS = {
  page: IconFileText,
  layout: IconLayout,
  component: IconComponents,
  asset: IconFileCode,
  release: IconRocket,
} as const;

/** `inline` is for a link in a sentence, which needs an underline to be found. */
export function TextLink(props: { to: string; inline?: boolean; children: ReactNode }): ReactNode {
  return (
    <Link to={props.to} className={classes.link} data-inline={props.inline}>
      {props.children}
    </Link>
  );
}

/** Plain text for someone whose role may not open the item. */
export function ItemLink({
  item,
  ...link
}: {
  item: ItemRef;
  inline?: boolean;
  children: ReactNode;
}): ReactNode {
  const mayOpen = useCan(item.type === 'page' || item.type === 'release' ? 'viewer' : 'designer');
  return mayOpen ? <TextLink to={addressOf(item)} {...link} /> : link.children;
}

/** An item's icon and name, in a list of mixed kinds. */
export function ItemName(props: {
  type: ItemRef['type'];
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const Picture = ITEM_ICONS[props.type];
  return (
    <div className={classes.item}>
      <Picture size={18} stroke={1.5} role="img" aria-label={props.type} />
      <div>
        {props.children}
        {props.aside !== undefined && <Aside>{props.aside}</Aside>}
      </div>
    </div>
  );
}
