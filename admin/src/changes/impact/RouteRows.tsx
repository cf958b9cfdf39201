import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../../app/api/client';
import { Pill } from '../../ui/Pill';
import classes from './impact.module.css';

type Route = Schemas['RouteFinding'];

/** The rows of a list of routes, the broken ones first. */
export function RouteRows({ routes }: { routes: readonly Route[] }): ReactNode {
  return routes
    .toSorted((a, b) => Number(b.broken) - Number(a.broken))
    .map((route) => (
      <li key={`${route.name} ${route.path}`}>
        <span>
          <code>{route.path}</code>{' '}
          <Text span inherit c="dimmed">
            {route.name}, in {route.layout}
          </Text>
        </span>
        {route.broken ? <Pill tone="bad">Broken</Pill> : <Pill tone="good">Still fits</Pill>}
        {reasonsOf(route).map((reason) => (
          <span key={reason} className={classes.reason}>
            {reason}
          </span>
        ))}
      </li>
    ));
}

function reasonsOf({ unplaced, gone, failing }: Route): string[] {
  return [
    ...unplaced.map((placeholder) => `What it puts in “${placeholder}” would be left out.`),
    ...gone.map(({ type, name }) => `Its ${type} ${name} would be unpublished.`),
    ...failing.map(({ type, name }) => `Its ${type} ${name} would fail.`),
  ];
}
