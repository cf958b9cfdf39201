import type { Schemas } from '../../app/api/client';

type TraceEvent = Schemas['PageTrace']['events'][number];

/** Events of one owner that are told as one line. */
export interface Step {
  readonly first: TraceEvent;
  readonly lane: number;
  readonly events: TraceEvent[];
}

interface Stage {
  readonly title: string;
  readonly about: string;
  readonly steps: readonly Step[];
}

/** The three phases before init run owner by owner, so they make one stage. */
const STAGES: readonly (Omit<Stage, 'steps'> & { phases: readonly TraceEvent['phase'][] })[] = [
  {
    title: 'Set-up',
    about: 'The page attaches its content. Each master, nearest first, registers its placeholders.',
    phases: ['constructor', 'frameworkInitialize', 'preInit'],
  },
  { title: 'Init', about: 'The root builds its placeholders, down to the page’s content.', phases: ['init'] },
  { title: 'Load', about: 'From the page out to the root.', phases: ['load'] },
  { title: 'Pre-render', about: 'The last chance to change a control.', phases: ['preRender'] },
  { title: 'Render', about: 'The HTML is written.', phases: ['render'] },
  { title: 'Unload', about: 'From the root back to the page, also after an error.', phases: ['unload'] },
];

/** A stage with more lines than this gives up the exact order, and has one line for each owner and action. */
const MOST_STEPS = 40;

const ownerKey = ({ ownerType, owner }: TraceEvent): string => `${ownerType} ${owner}`;

/** The lanes are the page and then its masters, nearest first. */
export function timelineOf(events: readonly TraceEvent[]): { lanes: string[]; stages: Stage[] } {
  const owners = new Map(events.map((event) => [ownerKey(event), event]));
  const laneKeys = [...owners.keys()];
  const stepsOf = (own: readonly TraceEvent[], inOrder: boolean): Step[] => {
    const steps: Step[] = [];
    const latest = new Map<string, Step>();
    for (const event of own) {
      const key = JSON.stringify([ownerKey(event), event.phase, event.action, event.filledBy]);
      const step = latest.get(key);
      if (step !== undefined && (!inOrder || step === steps.at(-1))) {
        step.events.push(event);
        continue;
      }
      const next = { first: event, lane: laneKeys.indexOf(ownerKey(event)), events: [event] };
      steps.push(next);
      latest.set(key, next);
    }
    return steps;
  };
  const stages = STAGES.map(({ title, about, phases }) => {
    const own = events.filter(({ phase }) => phases.includes(phase));
    const steps = stepsOf(own, true);
    return { title, about, steps: steps.length > MOST_STEPS ? stepsOf(own, false) : steps };
  });
  return {
    lanes: Array.from(owners.values(), ({ owner, ownerType }) => (ownerType === 'page' ? 'The page' : owner)),
    stages: stages.filter(({ steps }) => steps.length > 0),
  };
}
