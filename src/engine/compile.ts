/** Compiles sources with Masterpage's own helpers, and remembers the costly half of that for a while. */
import { LRUCache } from 'lru-cache';
import type { PropertyDefinition } from './basics/properties.js';
import { SITE_VOCABULARY } from './site/vocabulary.js';
import { analyse, type Analysis, type TemplateRole } from './templates/analyse.js';
import { type CompiledTemplate, Fragment } from './templates/fragment.js';
import { Source } from './templates/source.js';

/** Room for all the template blocks of the largest page, twice over. */
const REMEMBERED_CHARACTERS = 2_000_000;
/** Most sources are drafts that the next save replaces, and an analysis is many times the size of its source. */
const REMEMBERED_MS = 60_000;

/** Refusals too. A save, its publish and the first visit then share one analysis. */
const analyses = new LRUCache<string, Analysis>({
  maxSize: REMEMBERED_CHARACTERS,
  sizeCalculation: (_, key) => 40 + key.length,
  ttl: REMEMBERED_MS,
  ttlAutopurge: true,
  updateAgeOnGet: true,
});

const keyOf = (text: string, role: TemplateRole): string => JSON.stringify(role) + text;

export function analyseTemplate(text: string, role: TemplateRole): Analysis {
  return analyse(text, role, SITE_VOCABULARY);
}

export function isAnalysed(text: string, role: TemplateRole): boolean {
  return analyses.get(keyOf(text, role)) !== undefined;
}

/** Makes compiling this source cheap, for as long as the analysis is remembered. */
export function rememberAnalysis(text: string, role: TemplateRole, analysis: Analysis): void {
  analyses.set(keyOf(text, role), analysis);
}

/** Throws a TemplateError for anything that can be known from the source alone, as do the two below. */
export function compileLayout(name: string, text: string, nested: boolean): CompiledTemplate {
  return compile(new Source(`layout "${name}"`, text), nested ? 'nested' : 'root');
}

export function compileComponent(
  name: string,
  text: string,
  properties: readonly PropertyDefinition[],
): CompiledTemplate {
  return compile(new Source(`component "${name}"`, text), properties);
}

/** A page's `template` block. */
export function compileBlock(label: string, text: string): CompiledTemplate {
  return compile(new Source(label, text), 'block');
}

function compile(source: Source, role: TemplateRole): CompiledTemplate {
  const key = keyOf(source.text, role);
  let analysis = analyses.get(key);
  if (analysis === undefined) analyses.set(key, (analysis = analyseTemplate(source.text, role)));
  if ('problem' in analysis)
    throw source.error(analysis.code, analysis.problem, analysis.at, analysis.suggestion);
  return {
    ...analysis,
    source,
    markup: new Fragment(analysis.markup, source),
    contents: analysis.contents.map((content) => ({
      ...content,
      markup: new Fragment(content.markup, source),
    })),
  };
}
