import { Button, Text } from '@mantine/core';
import { IconAlertTriangle, IconMapQuestion } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useRouteError } from 'react-router';
import { Empty } from '../../ui/Empty';
import { Screen } from '../../ui/Screen';
import { problemOf } from '../api/client';

export function NoSuchScreen(): ReactNode {
  return (
    <Screen title="Not found">
      <Empty
        icon={IconMapQuestion}
        title="There is nothing at this address"
        action={
          <Button component={Link} to="/">
            Go to the overview
          </Button>
        }
      />
    </Screen>
  );
}

/** Mostly a script that could not be loaded: the connection dropped, or the server was upgraded. */
export function RouteFailure(): ReactNode {
  return (
    <Screen title="Something went wrong">
      <Empty
        icon={IconAlertTriangle}
        title="This screen could not be shown"
        action={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        The connection may have dropped, or the server may have been upgraded. Unsaved drafts are kept in this
        browser.
        <Text span display="block" size="xs" mt="xs" style={{ overflowWrap: 'anywhere' }}>
          {problemOf(useRouteError()).detail}
        </Text>
      </Empty>
    </Screen>
  );
}
