import { ActionIcon, Group, NumberInput } from '@mantine/core';
import { IconMinus, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useUnfinishedField } from '../../ui/unfinished-fields';

const MOST = 2000;

export function CountStepper({
  value,
  onChange,
}: {
  value: number;
  onChange: (count: number) => void;
}): ReactNode {
  // An emptied field is on its way to another number, and must not be taken for none.
  const [isEmpty, setIsEmpty] = useState(false);
  useUnfinishedField(isEmpty);
  return (
    <Group gap={6} wrap="nowrap">
      <ActionIcon
        variant="default"
        size={30}
        aria-label="One fewer"
        disabled={value <= 0}
        onClick={() => onChange(value - 1)}
      >
        <IconMinus size={16} aria-hidden />
      </ActionIcon>
      <NumberInput
        aria-label="Number of placeholders"
        size="xs"
        w={64}
        hideControls
        min={0}
        max={MOST}
        clampBehavior="strict"
        allowDecimal={false}
        allowNegative={false}
        styles={{ input: { textAlign: 'center' } }}
        value={isEmpty ? '' : value}
        onBlur={() => setIsEmpty(false)}
        onChange={(typed) => {
          setIsEmpty(typed === '');
          if (typed !== '') onChange(Number(typed));
        }}
      />
      <ActionIcon
        variant="default"
        size={30}
        aria-label="One more"
        disabled={value >= MOST}
        onClick={() => onChange(value + 1)}
      >
        <IconPlus size={16} aria-hidden />
      </ActionIcon>
    </Group>
  );
}
