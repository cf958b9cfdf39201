import { type ReactNode, useState } from 'react';
import { Dialog } from '../../ui/Dialog';
import { Library } from './Library';
import type { Media } from './media-api';
import { useUploads } from './use-uploads';

interface MediaPickerProps {
  title: string;
  imagesOnly?: boolean;
  /** The picker then closes. */
  onPick: (media: Media) => void;
  onClose: () => void;
}

export function MediaPicker({ title, imagesOnly, onPick, onClose }: MediaPickerProps): ReactNode {
  const [folder, setFolder] = useState('');
  const uploads = useUploads();
  const closeAfter = (last?: () => void): void => {
    const isUploading = uploads.list.some(({ failure }) => failure === undefined);
    if (isUploading && !confirm('Files are still being uploaded, and that will stop. Close anyway?')) return;
    onClose();
    last?.();
  };
  return (
    <Dialog
      title={title}
      size={920}
      closeOnEscape={false}
      onClose={() => closeAfter()}
      // Mantine would close every open dialog at one Escape, unless the focused element has this mark.
      onFocus={({ target }) => target.setAttribute('data-mantine-stop-propagation', 'true')}
      onKeyDown={(event) => {
        if (event.key !== 'Escape') return;
        event.stopPropagation();
        closeAfter();
      }}
    >
      <Library
        {...{ folder, uploads, imagesOnly }}
        onFolder={setFolder}
        onOpen={(media) => closeAfter(() => onPick(media))}
      />
    </Dialog>
  );
}
