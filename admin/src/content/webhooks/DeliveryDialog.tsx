import { Code, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Dialog } from '../../ui/Dialog';
import { exactTime } from '../../ui/When';
import type { Delivery } from './status';

export function DeliveryDialog({
  delivery,
  onClose,
}: {
  delivery: Delivery;
  onClose: () => void;
}): ReactNode {
  const { id, payload, answer, error, createdAt } = delivery;
  return (
    <Dialog title={`The delivery of ${exactTime(createdAt)}`} size="lg" onClose={onClose}>
      <Stack>
        {error !== null && <Part label="Last error" text={error} />}
        {answer !== null && (
          <Part label={`Last answer: HTTP ${answer.status}`} text={answer.body || '(empty)'} />
        )}
        <Part label="Header webhook-id" text={id} />
        <Part label="Body" text={JSON.stringify(payload, null, 2)} />
      </Stack>
    </Dialog>
  );
}

function Part({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <div>
      <Text size="sm" fw={550} mb={4}>
        {label}
      </Text>
      <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {text}
      </Code>
    </div>
  );
}
