import { Fault } from '../../basics/errors.js';

/** How much of a URL an attribute's text has settled so far. */
export type UrlStage =
  | 'start'
  /** Written text that a colon would turn into a scheme. */
  | 'scheme'
  /** As `scheme`, but a value is part of it. */
  | 'computed'
  /** One leading slash. */
  | 'root'
  /** After a scheme or two slashes. */
  | 'authority'
  | 'host'
  | 'path'
  | 'query'
  /** A scheme that runs or embeds code. */
  | 'code';

export interface UrlProgress {
  stage: UrlStage;
  scheme: string;
}

const CODE_SCHEMES = new Set(['javascript', 'vbscript', 'data']);
const LONGEST_SCHEME = 12;

export function advanceUrl(progress: UrlProgress, character: string): void {
  if (character <= ' ') return;
  progress.stage = nextStage(progress, character);
  progress.scheme =
    progress.stage === 'scheme' ? (progress.scheme + character.toLowerCase()).slice(0, LONGEST_SCHEME) : '';
}

function nextStage({ stage, scheme }: UrlProgress, character: string): UrlStage {
  if (stage === 'code' || stage === 'query') return stage;
  if (character === '?' || character === '#') return 'query';
  const slash = character === '/' || character === '\\';
  switch (stage) {
    case 'start':
    case 'scheme':
      // A character reference could spell any scheme.
      if (character === '&') return 'code';
      if (character === ':') return CODE_SCHEMES.has(scheme) ? 'code' : 'authority';
      if (slash) return stage === 'start' ? 'root' : 'path';
      return 'scheme';
    case 'computed':
      if (character === ':') {
        const problem = 'A colon after a value would let the value choose the scheme of this URL.';
        throw new Fault(
          'unsafe-position',
          `${problem} Write the scheme out, or build the URL with {{concat}}.`,
        );
      }
      return slash ? 'path' : stage;
    case 'root':
      return slash ? 'authority' : 'path';
    case 'authority':
      return slash ? stage : 'host';
    case 'host':
      return slash ? 'path' : stage;
    case 'path':
      return stage;
  }
}
