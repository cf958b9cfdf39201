import type { ReactNode } from 'react';
import { Panel } from './Panel';
import { type Step, Steps } from './Steps';

const STEPS: readonly Step[] = [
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
];

/** For a site with no pages. */
export function FirstSteps({ hasLayout }: { hasLayout: boolean }): ReactNode {
  return (
    <Panel title="Start your site">
      <Steps steps={STEPS} next={hasLayout ? 1 : 0} />
    </Panel>
  );
}
