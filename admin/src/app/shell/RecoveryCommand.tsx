import { Code } from '@mantine/core';
import type { ReactNode } from 'react';

const UNBROKEN = { whiteSpace: 'nowrap' };

/** Ends a sentence that tells whoever runs the server how to get a new link. */
export function RecoveryCommand(): ReactNode {
  return (
    <>
      run <Code style={UNBROKEN}>masterpage recover-access</Code> on the server, or in a clone of the project{' '}
      <Code style={UNBROKEN}>npm run recover-access</Code>.
    </>
  );
}
