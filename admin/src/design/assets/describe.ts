import type { Schemas } from '../../app/api/client';
import { count } from '../../ui/words';

type Asset = Schemas['AssetSummary'];

export const KIND_NAMES = { stylesheet: 'Stylesheet', script: 'Script' } as const;

/** "312 bytes", "280.4 kB" */
export function sizeOf({ size }: Asset): string {
  return size < 1_000
    ? count(size, 'byte')
    : `${(size / 1_000).toLocaleString('en', { maximumFractionDigits: 1 })} kB`;
}

/** The markup that loads it. */
export function tagOf({ kind, name, source }: Schemas['Asset']): string {
  const url = `{{asset "${name}"}}`;
  if (kind === 'stylesheet') return `<link rel="stylesheet" href="${url}">`;
  const isModule = /\.mjs$/i.test(name) || /^(?:import|export)[ {*]/m.test(source);
  return `<script ${isModule ? 'type="module"' : 'defer'} src="${url}"></script>`;
}
