import { KINDS } from '../app/kinds';
import { Button } from '@mantine/core';
import { IconMapQuestion } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { problemOf } from '../app/api/client';
import { Empty } from './Empty';
import { Loaded } from './Loaded';
import { Screen } from './Screen';
import { capitalised } from './words';

interface UnloadedScreenProps {
  /** Its plural is the address of the list. */
  noun: string;
  query: { error: unknown; refetch: () => unknown };
}

/** The screen of one item while that is being read, or cannot be. */
export function UnloadedScreen({ noun, query: { error, refetch } }: UnloadedScreenProps): ReactNode {
  const toList = (
    <Button component={Link} to={`/${noun}s`} variant="default">
      All {noun}s
    </Button>
  );
  return (
    <Screen title={capitalised(noun)}>
      {problemOf(error).status === 404 ? (
        <Empty icon={IconMapQuestion} title={`There is no such ${noun}`} action={toList}>
          {noun in KINDS ? 'If it was deleted, it can be restored from the trash.' : undefined}
        </Empty>
      ) : (
        <Loaded query={{ data: undefined, error, refetch }}>{() => null}</Loaded>
      )}
    </Screen>
  );
}
