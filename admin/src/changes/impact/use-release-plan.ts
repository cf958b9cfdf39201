import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { api, type Schemas, send, sendTagged, type Tagged } from '../../app/api/client';
import { versionOf } from '../../app/api/versions';
import { inFuture } from '../releases/checks';
import type { Consents } from '../releases/Refusal';
import type { Impact, ImpactSubject, Template } from './impact';

type Release = Schemas['Release'];

/** Stranded content, and the placeholder it goes to. Null keeps it unplaced. */
type Placement = Impact['unplaced'][number] & { readonly to: string | null };

export interface Plan {
  /** The drafts that go live with the subject. */
  readonly companions: readonly Template[];
  readonly placements: readonly Placement[];
  /** Routes may lose placeholders that they fill. */
  readonly leavesRoutesOut: boolean;
}

interface Launch {
  readonly requires: readonly Template[];
  readonly at: string | null;
  readonly consents: Consents;
}

interface ReleasePlan {
  readonly plan: Plan;
  /** What to report on: the draft alone, or once there is more to it, a prepared release. */
  readonly reported: ImpactSubject;
  readonly stamp: string;
  readonly revise: (plan: Plan) => void;
  readonly launch: (launch: Launch) => void;
  readonly isRevising: boolean;
  readonly isLaunching: boolean;
  readonly error: unknown;
}

/** The choices made while publishing one draft. A release that was prepared and not launched is cancelled. */
export function useReleasePlan(
  subject: Template & { version: number },
  onLaunched: (release: Release) => void,
): ReleasePlan {
  const [plan, setPlan] = useState<Plan>({ companions: [], placements: [], leavesRoutesOut: false });
  // A mutation tells of its variables only in a later task, too late for the input that was just changed.
  const [unstored, setUnstored] = useState<Plan>();
  const [preparedId, setPreparedId] = useState<string>();
  const open = useRef<Tagged<Release>>(undefined);

  useEffect(() => {
    const cancel = (): void => {
      if (open.current === undefined) return;
      api
        .DELETE('/api/releases/{id}', { params: versionOf(open.current), keepalive: true })
        .catch(() => undefined);
    };
    addEventListener('pagehide', cancel);
    return () => {
      removeEventListener('pagehide', cancel);
      cancel();
    };
  }, []);

  async function store(body: Schemas['CreateRelease']): Promise<Tagged<Release>> {
    const release = await sendTagged(
      open.current === undefined
        ? api.POST('/api/releases', { body })
        : api.PATCH('/api/releases/{id}', { params: versionOf(open.current), body }),
    );
    open.current = release;
    setPreparedId(release.resource.id);
    return release;
  }

  const revise = useMutation({
    // Quick choices take turns, so that each has the ETag of the one before.
    scope: { id: `plan ${subject.id}` },
    mutationFn: (next: Plan) => store(bodyOf(subject, next)),
    onSettled(_, error, next) {
      if (error === null) setPlan(next);
      setUnstored((latest) => (latest === next ? undefined : latest));
    },
  });
  const launch = useMutation({
    async mutationFn({ requires, at: chosen, consents }: Launch): Promise<Release> {
      const at = inFuture(chosen);
      const planned = bodyOf(subject, { ...plan, companions: [...plan.companions, ...requires] });
      const body = {
        ...planned,
        ...consents,
        allowUnplaced: consents.allowUnplaced || planned.allowUnplaced,
      };
      if (open.current === undefined)
        return send(
          api.POST('/api/releases', { body: at === null ? { ...body, publish: true } : { ...body, at } }),
        );
      const release = await store({ ...body, at: at ?? undefined });
      if (at !== null) return release.resource;
      return send(api.POST('/api/releases/{id}/publish', { params: versionOf(release), body: {} }));
    },
    onSuccess(release) {
      open.current = undefined;
      onLaunched(release);
    },
  });

  return {
    plan: unstored ?? plan,
    reported: preparedId === undefined ? subject : { type: 'release', id: preparedId },
    stamp: `${subject.version} ${JSON.stringify(plan)}`,
    revise(next) {
      launch.reset();
      setUnstored(next);
      revise.mutate(next);
    },
    launch: launch.mutate,
    isRevising: unstored !== undefined,
    isLaunching: launch.isPending,
    error: launch.error ?? revise.error,
  };
}

function bodyOf(
  subject: Template & { version: number },
  { companions, placements, leavesRoutesOut }: Plan,
): Schemas['CreateRelease'] {
  const templates = [...new Map([subject, ...companions].map((one) => [one.id, one])).values()];
  const items = templates.map(({ type, id, name }) => {
    const moves = placements.flatMap(({ layout, placeholder, to }) =>
      type === 'layout' && layout === name && to !== null ? [[placeholder, to] as const] : [],
    );
    const version = id === subject.id ? subject.version : undefined;
    return {
      type,
      id,
      action: 'publish' as const,
      version,
      move: moves.length > 0 ? Object.fromEntries(moves) : undefined,
    };
  });
  return {
    name: `Publish the ${subject.type} "${subject.name}"${items.length > 1 ? ` and ${items.length - 1} more` : ''}`,
    items,
    allowUnplaced: leavesRoutesOut || placements.some(({ to }) => to === null),
  };
}
