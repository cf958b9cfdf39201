import { Button, Group } from '@mantine/core';
import { IconFileZip, IconFolder, IconPackageImport } from '@tabler/icons-react';
import { type ChangeEvent, type ReactNode, useRef } from 'react';
import { type Dropped, DropZone } from '../../content/media/DropZone';
import { Empty } from '../../ui/Empty';
import { asDropped } from './archive';
import classes from './imports.module.css';

interface SourcePickerProps {
  title: string;
  onChoose: (files: Promise<Dropped[]>) => void;
  children: ReactNode;
}

export function SourcePicker({ title, onChoose, children }: SourcePickerProps): ReactNode {
  const folderInput = useRef<HTMLInputElement>(null);
  const zipInput = useRef<HTMLInputElement>(null);
  const take = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    onChoose(Promise.resolve(asDropped(target.files ?? [])));
    target.value = '';
  };
  const buttons = (
    <Group gap="xs" justify="center" mt={6}>
      <Button leftSection={<IconFolder size={16} aria-hidden />} onClick={() => folderInput.current?.click()}>
        Choose a folder
      </Button>
      <Button
        variant="default"
        leftSection={<IconFileZip size={16} aria-hidden />}
        onClick={() => zipInput.current?.click()}
      >
        Choose a zip
      </Button>
      <input ref={folderInput} type="file" hidden {...{ webkitdirectory: '' }} onChange={take} />
      <input ref={zipInput} type="file" hidden accept=".zip,application/zip" onChange={take} />
    </Group>
  );
  return (
    <DropZone className={classes.dropZone} onDrop={onChoose}>
      <Empty icon={IconPackageImport} title={title} action={buttons}>
        {children}
      </Empty>
    </DropZone>
  );
}
