import { useEffect, useRef, useState } from 'react';
import { problemOf } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import type { Transfer } from '../../app/api/upload';
import { useLeaveGuard } from '../../ui/leave-guard';
import { sizeText } from './describe';
import { libraryQuery } from './media-api';

export interface Upload {
  readonly key: number;
  readonly name: string;
  /** From 0 to 1. */
  readonly share: number;
  readonly failure?: string;
  /** Cancels it, or takes its failure off the list. */
  readonly dismiss: () => void;
}

export interface Uploads {
  /** Those that are under way or have failed. */
  readonly list: readonly Upload[];
  /** Resolves to undefined if it failed or was cancelled. */
  readonly add: <Result>(
    file: File,
    send: (transfer: Transfer) => Promise<Result>,
  ) => Promise<Result | undefined>;
}

/** Sends files one after another, which keeps them in order and leaves the browser connections for the rest. */
export function useUploads(): Uploads {
  const [list, setList] = useState<readonly Upload[]>([]);
  const queue = useRef({
    last: Promise.resolve<unknown>(undefined),
    keys: 0,
    open: new Set<AbortController>(),
  });
  useLeaveGuard({
    hasUnsaved: () => queue.current.open.size > 0,
    warning: 'Files are still being uploaded, and that will stop.',
  });
  useEffect(() => {
    const { open } = queue.current;
    return () => {
      for (const controller of open) controller.abort();
    };
  }, []);

  const add: Uploads['add'] = async (file, send) => {
    const [key, controller] = [++queue.current.keys, new AbortController()];
    const { signal } = controller;
    const update = (change: Partial<Upload>): void =>
      setList((all) => all.map((upload) => (upload.key === key ? { ...upload, ...change } : upload)));
    const dismiss = (): void => {
      controller.abort();
      setList((all) => all.filter((upload) => upload.key !== key));
    };
    setList((all) => [...all, { key, name: file.name, share: 0, dismiss }]);
    queue.current.open.add(controller);
    const turn = queue.current.last.then(async () => {
      const { uploadBytes } = await queryClient.query(libraryQuery);
      if (file.size > uploadBytes)
        throw new Error(`It has ${sizeText(file.size)}, and a file may have ${sizeText(uploadBytes)}.`);
      signal.throwIfAborted();
      return send({ signal, onProgress: (share) => update({ share }) });
    });
    queue.current.last = turn.catch(() => undefined);
    try {
      const result = await turn;
      dismiss();
      return result;
    } catch (error) {
      update({ failure: problemOf(error).detail });
      return undefined;
    } finally {
      queue.current.open.delete(controller);
      void queryClient.invalidateQueries();
    }
  };
  return { list, add };
}
