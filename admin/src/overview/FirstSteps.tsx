import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { meets, useMe } from '../shell/me';
import { Aside } from '../ui/DataTable';
import { TextLink } from '../ui/Item';
import classes from './overview.module.css';
import { Panel } from './Panel';

const STEPS = [
  {
    title: 'Make a layout',
    text: 'The frame that pages share, with placeholders for their content.',
    action: 'New layout',
    to: '/layouts?new',
    role: 'designer',
  },
  {
    title: 'Write a page',
    text: 'Fill the placeholders, and publish it. The page at / is the home page.',
    action: 'New page',
    to: '/pages?new',
    role: 'editor',
  },
  {
    title: 'Bring in the others',
    text: 'Editors write pages, and cannot break a layout.',
    action: 'Invite someone',
    to: '/users?new',
    role: 'administrator',
    everySite: true,
  },
] as const;

/** For a site with no pages. */
export function FirstSteps({ hasLayout }: { hasLayout: boolean }): ReactNode {
  const me = useMe();
  const next = hasLayout ? 1 : 0;
  return (
    <Panel title="Start your site">
      <ol className={classes.steps}>
        {STEPS.map(({ title, text, action, to, ...needed }, index) => (
          <li key={to} data-done={index < next || undefined}>
            <div>
              <Text size="sm" fw={600}>
                {title}
              </Text>
              <Aside>{text}</Aside>
            </div>
            {meets(me, needed) ? (
              <Button component={Link} to={to} size="xs" variant={index === next ? 'filled' : 'default'}>
                {action}
              </Button>
            ) : (
              <Aside>
                For {needed.role}s{'everySite' in needed && ' of every site'}
              </Aside>
            )}
          </li>
        ))}
      </ol>
      {meets(me, { role: 'designer' }) && (
        <Text size="sm" mt="md">
          Have a site already?{' '}
          <TextLink to="/imports" inline>
            Import a Web Forms site, or a folder of HTML pages
          </TextLink>
          .
        </Text>
      )}
    </Panel>
  );
}
