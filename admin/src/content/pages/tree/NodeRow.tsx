import { addressOf } from '../../../app/kinds';
import { ActionIcon, Menu } from '@mantine/core';
import {
  IconArrowMoveRight,
  IconArrowsSort,
  IconChevronRight,
  IconCopy,
  IconExternalLink,
  IconFileText,
  IconFolder,
  IconHome,
  IconPlus,
  IconTrash,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useCan } from '../../../app/shell/me';
import { useLiveAddress } from '../../../app/shell/site';
import { MoreActions } from '../../../ui/MoreActions';
import { StatusPill } from '../../../ui/Pill';
import { When } from '../../../ui/When';
import { count } from '../../../ui/words';
import { lastSegment } from '../paths';
import type { PageNode, Row } from './rows';
import classes from './tree.module.css';

export type NodeAction = 'new' | 'order' | 'move' | 'duplicate' | 'delete';

const ACTIONS = [
  ['new', 'New page below', IconPlus],
  ['order', 'Order the pages below', IconArrowsSort],
  ['move', 'Move', IconArrowMoveRight],
  ['duplicate', 'Duplicate', IconCopy],
  ['delete', 'Delete', IconTrash],
] as const;
const FOLDER_ACTIONS = ACTIONS.slice(0, 3);

export interface NodeRowProps {
  row: Extract<Row, { node: PageNode }>;
  /** A search result, which has no level. */
  isFlat: boolean;
  onToggle: (path: string) => void;
  onAction: (action: NodeAction, node: PageNode) => void;
}

export function NodeRow({ row: { node, isOpen }, isFlat, onToggle, onAction }: NodeRowProps): ReactNode {
  const { path, page, descendantCount } = node;
  const Picture = page === null ? IconFolder : path === '/' ? IconHome : IconFileText;
  return (
    <>
      <div className={classes.name}>
        {!isFlat && (
          <span className={classes.toggle}>
            {descendantCount > 0 && (
              <ActionIcon
                variant="subtle"
                color="gray"
                size={24}
                aria-label={`Pages below ${path}`}
                aria-expanded={isOpen}
                onClick={() => onToggle(path)}
              >
                <IconChevronRight size={15} aria-hidden />
              </ActionIcon>
            )}
          </span>
        )}
        <Picture size={17} stroke={1.6} aria-hidden />
        {page === null ? (
          <button data-name aria-expanded={isOpen} onClick={() => onToggle(path)}>
            {lastSegment(path)}
          </button>
        ) : (
          <Link data-name to={addressOf({ type: 'page', id: page.id })}>
            {page.title || path}
          </Link>
        )}
        <span className={classes.path}>
          {path}
          {descendantCount > 0 && ` · ${count(descendantCount, 'page')} below`}
        </span>
      </div>
      <span className={classes.roomy}>{page?.layout}</span>
      <span className={classes.roomy}>{page && <When time={page.updatedAt} />}</span>
      <span>{page && <StatusPill status={page.status} scheduled={page.scheduled} />}</span>
      <NodeMenu node={node} onAction={onAction} />
    </>
  );
}

function NodeMenu({ node, onAction }: { node: PageNode } & Pick<NodeRowProps, 'onAction'>): ReactNode {
  const offered = useCan('editor') ? (node.page === null ? FOLDER_ACTIONS : ACTIONS) : [];
  const actions = offered.filter(([action]) => action !== 'order' || node.descendantCount > 1);
  const livePath = node.page?.publishedPath ?? null;
  const liveAddress = useLiveAddress(livePath ?? '/');
  if (actions.length === 0 && livePath === null) return null;
  return (
    <MoreActions label={`Actions for ${node.path}`}>
      {livePath !== null && (
        <Menu.Item
          component="a"
          href={liveAddress}
          target="_blank"
          leftSection={<IconExternalLink size={15} />}
        >
          Open the live page
        </Menu.Item>
      )}
      {actions.map(([action, name, Picture]) => (
        <Menu.Item
          key={action}
          c={action === 'delete' ? 'var(--bad)' : undefined}
          leftSection={<Picture size={15} />}
          onClick={() => onAction(action, node)}
        >
          {name}
        </Menu.Item>
      ))}
    </MoreActions>
  );
}
