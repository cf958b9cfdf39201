import { type DragEvent, type ReactNode, useState } from 'react';
import classes from './media.module.css';

export interface Dropped {
  readonly file: File;
  /** Below the folder that it was dropped on. */
  readonly folders: readonly string[];
}

interface DropZoneProps {
  /** Without it, nothing can be dropped. */
  onDrop: ((files: Promise<Dropped[]>) => void) | undefined;
  className?: string | undefined;
  children: ReactNode;
}

/** Takes files, and whole folders, from the desktop. */
export function DropZone({ onDrop, className = '', children }: DropZoneProps): ReactNode {
  const [isOver, setOver] = useState(false);
  const takes = (event: DragEvent): boolean => {
    if (onDrop === undefined || !event.dataTransfer.types.includes('Files')) return false;
    event.preventDefault();
    return true;
  };
  return (
    <div
      className={`${classes.dropZone ?? ''} ${className}`}
      data-over={isOver || undefined}
      onDragOver={(event) => setOver(takes(event))}
      onDragLeave={({ currentTarget, relatedTarget }) =>
        setOver(isOver && currentTarget.contains(relatedTarget as Node | null))
      }
      onDrop={(event) => {
        setOver(false);
        if (takes(event)) onDrop?.(filesIn(event.dataTransfer));
      }}
    >
      {children}
    </div>
  );
}

/** The items can be read only during the event, so all are taken before anything is awaited. */
async function filesIn({ items }: DataTransfer): Promise<Dropped[]> {
  const found = Array.from(items, async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory === true) return filesBelow(entry, []);
    return file === null ? [] : [{ file, folders: [] }];
  });
  return (await Promise.all(found)).flat();
}

/** Without hidden files. */
async function filesBelow(entry: FileSystemEntry, folders: readonly string[]): Promise<Dropped[]> {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ file, folders }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: Dropped[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return files;
    for (const child of batch) files.push(...(await filesBelow(child, [...folders, entry.name])));
  }
}
