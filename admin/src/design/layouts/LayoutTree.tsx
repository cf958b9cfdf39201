import { addressOf } from '../../app/kinds';
import { Menu } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { IconChevronDown, IconChevronRight, IconPlus } from '@tabler/icons-react';
import { type CSSProperties, type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Schemas } from '../../app/api/client';
import { StatusPill } from '../../ui/Pill';
import { levelColour } from '../../ui/theme';
import { count } from '../../ui/words';
import { IconButton } from '../studio/PanelSection';
import { TemplateMenu } from '../studio/TemplateMenu';
import classes from './tree.module.css';

type LayoutNode = Schemas['LayoutNode'];

/** The least room for a node and the wire that leads to it. */
const LEAST_COLUMN = 250;
const MOST_SPREAD = 24;
const PLACEHOLDERS_NAMED = 4;

interface LayoutTreeProps {
  roots: readonly LayoutNode[];
  onNewChild: (parent: string) => void;
}

function depthOf(nodes: readonly LayoutNode[]): number {
  return Math.max(0, ...nodes.map(({ children }) => 1 + depthOf(children)));
}

function sizeOf(nodes: readonly LayoutNode[]): number {
  return nodes.reduce((sum, { children }) => sum + 1 + sizeOf(children), 0);
}

/** Spread from left to right while that fits. A deep or large tree runs down the page, a line to a layout. */
export function LayoutTree({ roots, onNewChild }: LayoutTreeProps): ReactNode {
  const { ref, width } = useElementSize<HTMLDivElement>();
  const column = (width - 16) / depthOf(roots);
  const isSpread = column >= LEAST_COLUMN && sizeOf(roots) <= MOST_SPREAD;
  return (
    <div ref={ref} style={{ '--column': `${column}px` } as CSSProperties}>
      <ul className={isSpread ? classes.spread : classes.stacked} aria-label="Inheritance tree">
        {width > 0 &&
          roots.map((node) => <Branch key={node.id} node={node} level={0} onNewChild={onNewChild} />)}
      </ul>
    </div>
  );
}

function Branch({
  node,
  level,
  onNewChild,
}: { node: LayoutNode; level: number } & Pick<LayoutTreeProps, 'onNewChild'>): ReactNode {
  const { id, name, status, placeholders, pageCount, totalPageCount, children } = node;
  const [isOpen, setIsOpen] = useState(true);
  const more = placeholders.length - PLACEHOLDERS_NAMED;
  return (
    <li className={classes.branch}>
      <div className={classes.node} style={{ '--level': levelColour(level) } as CSSProperties}>
        <Link className={classes.name} to={addressOf({ type: 'layout', id })} title={name}>
          {name}
        </Link>
        <span className={classes.placeholders}>
          {placeholders
            .slice(0, PLACEHOLDERS_NAMED)
            .map((one) => one.replace(/^ContentPlaceHolder(?=\d)/, '#'))
            .join(' · ') || 'no placeholders'}
          {more > 0 && ` +${more}`}
        </span>
        <span className={classes.pages}>
          {count(pageCount, 'page')}
          {totalPageCount > pageCount && `, ${totalPageCount.toLocaleString('en')} in all`}
        </span>
        <span className={classes.status}>
          <StatusPill status={status} scheduled={node.scheduled} />
        </span>
        <span className={classes.actions}>
          {children.length > 0 && (
            <IconButton
              label={`${isOpen ? 'Hide' : 'Show'} ${count(sizeOf(children), 'layout')} under ${name}`}
              icon={isOpen ? IconChevronDown : IconChevronRight}
              onClick={() => setIsOpen(!isOpen)}
            />
          )}
          <TemplateMenu template={{ type: 'layout', id, name, status }}>
            <Menu.Item leftSection={<IconPlus size={16} aria-hidden />} onClick={() => onNewChild(name)}>
              New layout under this
            </Menu.Item>
          </TemplateMenu>
        </span>
      </div>
      {isOpen && children.length > 0 && (
        <ul
          className={classes.children}
          aria-label={`Under ${name}`}
          style={{ '--wire': levelColour(level) } as CSSProperties}
        >
          {children.map((child) => (
            <Branch key={child.id} node={child} level={level + 1} onNewChild={onNewChild} />
          ))}
        </ul>
      )}
    </li>
  );
}
