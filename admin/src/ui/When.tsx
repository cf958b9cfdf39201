import type { ReactNode } from 'react';

const EXACT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const RELATIVE = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

export function exactTime(time: string): string {
  return EXACT.format(new Date(time));
}

/** As a `datetime-local` input holds it, in a time zone or else in the reader's. */
export function inputTime(time: string | null, timeZone?: string): string {
  if (time === null) return '';
  // Swedish writes dates as ISO does, but for the zeros before an early year.
  const text = new Date(time).toLocaleString('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  return text.replace(' ', 'T').padStart(16, '0');
}

function roughTime(time: string): string {
  const minutes = Math.trunc((Date.parse(time) - Date.now()) / 60_000);
  if (minutes === 0) return 'just now';
  if (Math.abs(minutes) < 60) return RELATIVE.format(minutes, 'minute');
  return Math.abs(minutes) < 24 * 60 ? RELATIVE.format(Math.trunc(minutes / 60), 'hour') : exactTime(time);
}

/** Relative within a day, in the reader's time zone beyond that. */
export function When({ time }: { time: string }): ReactNode {
  return (
    <time dateTime={time} title={exactTime(time)}>
      {roughTime(time)}
    </time>
  );
}
