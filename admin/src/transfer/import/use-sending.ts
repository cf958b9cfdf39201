import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import { sendFile, type Transfer } from '../../app/api/upload';
import type { Dropped } from '../../content/media/DropZone';
import { useLeaveGuard } from '../../ui/leave-guard';
import { type Archive, archiveOf } from './archive';
import type { Import } from './describe';

/** Empty texts leave the choice to the server. */
export interface Choices {
  readonly root: string;
  readonly master: string;
  readonly encoding: string;
  readonly overwrite: boolean;
  readonly assumePublic: boolean;
  readonly strict: boolean;
}

export const NO_CHOICES: Choices = {
  root: '',
  master: '',
  encoding: '',
  overwrite: false,
  assumePublic: false,
  strict: false,
};

export interface Order {
  readonly source: Archive | Promise<readonly Dropped[]>;
  readonly choices: Choices;
  readonly mode: 'dryRun' | 'drafts' | 'publish';
}

export interface Sending {
  readonly send: (order: Order) => void;
  /** Undefined unless it is packing or uploading. */
  readonly progress: { readonly doing: string; readonly percent: number } | undefined;
  readonly cancel: () => void;
  readonly error: unknown;
}

const LONGEST_NAME = 150;

/** The server keeps no archive, so this tab keeps the last one, with the choices of each import made from it. */
let last: { archive: Archive; choicesById: Map<string, Choices> } | undefined;

/** Undefined for an import that was sent from elsewhere, or before the tab was loaded. */
export function sentFor(id: string): { archive: Archive; choices: Choices } | undefined {
  const choices = last?.choicesById.get(id);
  return last && choices && { archive: last.archive, choices };
}

/** Packs and uploads a site, and then goes to its import. */
export function useSending(): Sending {
  const navigate = useNavigate();
  const [doing, setDoing] = useState('');
  const [percent, setPercent] = useState(0);
  const underWay = useRef<AbortController>(undefined);
  const cancel = (): void => underWay.current?.abort();
  useEffect(() => cancel, []);
  useLeaveGuard({
    hasUnsaved: () => underWay.current !== undefined,
    warning: 'The site is still being uploaded, and that will stop.',
  });

  const mutation = useMutation({
    gcTime: 0,
    async mutationFn({ source, choices, mode }: Order): Promise<Import> {
      const { signal } = (underWay.current = new AbortController());
      const stage = (words: string): Transfer => {
        signal.throwIfAborted();
        setDoing(words);
        setPercent(0);
        return { signal, onProgress: (share) => setPercent(Math.round(share * 100)) };
      };
      try {
        const packing = stage('Packing the folder');
        const archive = source instanceof Promise ? await archiveOf(await source, packing) : source;
        const { resource } = await sendFile<Import>(
          archive.zip,
          { method: 'POST', address: addressFor(archive, choices, mode), type: 'application/zip' },
          stage(`Uploading ${archive.name}`),
        );
        if (last?.archive !== archive) last = { archive, choicesById: new Map() };
        last.choicesById.set(resource.id, choices);
        return resource;
      } finally {
        underWay.current = undefined;
      }
    },
  });
  return {
    send: (order) => mutation.mutate(order, { onSuccess: ({ id }) => void navigate(`/imports/${id}`) }),
    progress: mutation.isPending ? { doing, percent } : undefined,
    cancel,
    error: mutation.error?.name === 'AbortError' ? null : mutation.error,
  };
}

function addressFor({ name }: Archive, choices: Choices, mode: Order['mode']): string {
  const query = new URLSearchParams({ name: name.slice(0, LONGEST_NAME), wait: 'false' });
  if (mode !== 'drafts') query.set(mode, 'true');
  for (const [choice, value] of Object.entries(choices))
    if (value !== '' && value !== false) query.set(choice, String(value));
  return `/api/imports?${query.toString()}`;
}
