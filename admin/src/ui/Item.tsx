import { type ItemRef, kindOf } from '../app/kinds';
import { sectionAt } from '../app/shell/sections';
import { capitalised } from './words';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { meets, useMe } from '../app/shell/me';
import { Aside } from './DataTable';
import classes from './data.module.css';

/** `inline` is for a link in a sentence, which needs an underline to be found. */
export function TextLink(props: { to: string; inline?: boolean; children: ReactNode }): ReactNode {
  return (
    <Link to={props.to} className={classes.link} data-inline={props.inline}>
      {props.children}
    </Link>
  );
}

/** Plain text for someone whose role may not open the item, and for a kind that has no screen. */
export function ItemLink({
  item,
  ...link
}: {
  item: ItemRef;
  inline?: boolean;
  children: ReactNode;
}): ReactNode {
  const me = useMe();
  const address = kindOf(item.type).screen?.(item) ?? '';
  const section = address === '' ? undefined : sectionAt(address.replace(/\?.*/, ''));
  return section !== undefined && meets(me, section) ? <TextLink to={address} {...link} /> : link.children;
}

/** An item's icon and name, in a list of mixed kinds. */
export function ItemName(props: { type: string; aside?: ReactNode; children: ReactNode }): ReactNode {
  const { icon: Picture, noun } = kindOf(props.type);
  return (
    <div className={classes.item}>
      <Picture size={18} stroke={1.5} role="img" aria-label={noun} />
      <div>
        {props.children}
        {props.aside !== undefined && <Aside>{props.aside}</Aside>}
      </div>
    </div>
  );
}

/** A redirect, a file and a page order are all named by a path, so their icons alone say too little. */
export function kindAside(type: string): string | undefined {
  const { noun, isLiveOnSave } = kindOf(type);
  return isLiveOnSave === true ? capitalised(noun) : undefined;
}
