import { useEffect, useState } from 'react';

/** The button that has the focus, or the one whose menu has it. */
function findOpener(): HTMLElement | null {
  const focused = document.activeElement as HTMLElement | null;
  const menuButton = focused?.closest('[role="menu"]')?.getAttribute('aria-labelledby');
  return typeof menuButton === 'string' ? document.getElementById(menuButton) : focused;
}

/** For a dialog that closes by being unmounted, which Mantine does not notice. */
export function useFocusReturn(): void {
  const [opener] = useState(findOpener);
  useEffect(() => () => opener?.focus(), [opener]);
}
