import { notifications } from '@mantine/notifications';
import { problemOf } from '../app/api/client';

export function notifyDone(message: string): void {
  notifications.show({ message, withBorder: true });
}

/** For an action that has no form or dialog to show its error in. */
export function notifyFailure(error: unknown): void {
  notifications.show({ message: problemOf(error).detail, color: 'red', withBorder: true, autoClose: 15_000 });
}
