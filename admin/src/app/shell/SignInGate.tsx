import { Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { type ReactNode, useEffect, useState } from 'react';
import { useQuery } from '@tanstack/react-query';
import { Doorway } from '../../ui/Doorway';
import { Loaded } from '../../ui/Loaded';
import { api, ApiError, send, SIGNED_OUT } from '../api/client';
import { queryClient } from '../api/queries';
import { type Me, MeContext } from './me';
import { SignInForm } from './SignInForm';
import { SignInScreen } from './SignInScreen';

async function findMe(): Promise<Me | null> {
  try {
    return await send(api.GET('/api/me'));
  } catch (error) {
    if (error instanceof ApiError && error.problem.status === 401) return null;
    throw error;
  }
}

/** Every open dialog closes on Escape, also a half-filled one under the sign-in form. */
function swallowEscape(event: KeyboardEvent): void {
  if (event.key === 'Escape' && queryClient.getQueryData(['me']) === null) event.stopImmediatePropagation();
}

/** Shows its children to someone who is signed in. When a sign-in ends they stay mounted, with all that was typed. */
export function SignInGate({ children }: { children: ReactNode }): ReactNode {
  const query = useQuery({ queryKey: ['me'], queryFn: findMe });
  const [known, setKnown] = useState<Me>();
  const me = query.data ?? known;
  if (me !== known) setKnown(me);
  useWindowEvent(SIGNED_OUT, () => queryClient.setQueryData(['me'], null));
  useEffect(() => {
    addEventListener('keydown', swallowEscape, { capture: true });
    return () => removeEventListener('keydown', swallowEscape, { capture: true });
  }, []);

  const onSignedIn = (next: Me): void => {
    // What is on screen belongs to whoever was signed in before.
    if (known !== undefined && next.user?.id !== known.user?.id) location.reload();
    queryClient.setQueryData(['me'], next);
    void queryClient.invalidateQueries();
  };
  if (me === undefined) {
    if (query.isPending) return null;
    if (query.data === null) return <SignInScreen onSignedIn={onSignedIn} />;
    return (
      <Doorway title="Masterpage is not answering">
        <Loaded query={query}>{() => null}</Loaded>
      </Doorway>
    );
  }
  return (
    <MeContext value={me}>
      {children}
      <Modal
        opened={query.data === null}
        onClose={() => undefined}
        withCloseButton={false}
        title="Your sign-in has ended"
        zIndex={1000}
        size="sm"
      >
        <Text size="sm" c="dimmed" mb="md">
          Sign in again to go on. Nothing you typed is lost.
        </Text>
        <SignInForm email={me.user?.email} onSignedIn={onSignedIn} />
      </Modal>
    </MeContext>
  );
}
