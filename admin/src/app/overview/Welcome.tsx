import { useLocalStorage } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { QuietButton } from '../../ui/QuietButton';
import { Note, Panel } from './Panel';
import { type Step, Steps } from './Steps';

const STEPS: readonly Step[] = [
  {
    title: 'Edit a page',
    text: 'Open one, click its words and type. Visitors see nothing until you publish.',
    action: 'Open the pages',
    to: '/pages',
    role: 'editor',
  },
  {
    title: 'Change a layout',
    text: 'Before it goes live, you see what it does to every page.',
    action: 'Open the layouts',
    to: '/layouts',
    role: 'designer',
  },
];

/** For the starter site, until it is hidden in this browser. */
export function Welcome(): ReactNode {
  const [isHidden, setHidden] = useLocalStorage({
    key: 'masterpage-welcome-hidden',
    defaultValue: false,
    getInitialValueInEffect: false,
  });
  if (isHidden) return null;
  return (
    <Panel title="Welcome" more={<QuietButton onClick={() => setHidden(true)}>Hide this</QuietButton>}>
      <Note>This is the starter site. Try things on it: every publish can be rolled back.</Note>
      <Steps steps={STEPS} />
    </Panel>
  );
}
