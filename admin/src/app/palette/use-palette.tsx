import { useWindowEvent } from '@mantine/hooks';
import { type ComponentType, type ReactNode, useState } from 'react';
import { notifyFailure } from '../../ui/notify';

/** The command palette and its shortcut. Its script is fetched when it is first asked for. */
export function usePalette(): { open: () => void; element: ReactNode } {
  const [shown, setShown] = useState<{ Palette: ComponentType<{ onClose: () => void }> }>();
  const open = (): void =>
    void import('./Palette').then(({ Palette }) => setShown({ Palette }), notifyFailure);
  const close = (): void => setShown(undefined);
  useWindowEvent('keydown', (event) => {
    // Fetched on the first key of the two, so that what is typed next does not land in an editor.
    if (event.key === 'Control' || event.key === 'Meta') import('./Palette').catch(() => undefined);
    // The rich-text editor takes the same keys for making a link.
    if (event.defaultPrevented || event.shiftKey || event.altKey) return;
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'k') return;
    event.preventDefault();
    if (shown === undefined) open();
    else close();
  });
  return { open, element: shown && <shown.Palette onClose={close} /> };
}
