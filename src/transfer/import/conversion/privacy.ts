/** Why a page was not for everyone. */
import type { Place, Report } from './report.js';

export interface Privacy {
  readonly place: Place;
  /** What is there does, as the rest of a sentence that begins with the place. */
  readonly finding: string;
  /** False where it cannot be told whether a new visitor got by. */
  readonly isCertain: boolean;
}

/** To follow a colon. */
export function reasonFor({ place: { file, line }, finding, isCertain }: Privacy): string {
  const verdict = `visitors ${isCertain ? 'had' : 'may have had'} to sign in`;
  return `${verdict}. ${file}${typeof line === 'number' ? `, line ${line},` : ''} ${finding}.`;
}

export function reportPrivatePage(report: Report, file: string, privacy: Privacy): void {
  const place = privacy.place.file === file ? privacy.place : { file };
  const reason = `It is not published: ${reasonFor(privacy)}`;
  if (privacy.isCertain)
    report.inform('private-page', place, `${reason} Publishing it shows it to everyone.`);
  else report.warn('maybe-private', place, `${reason} If it was for everyone, publish it.`);
}
