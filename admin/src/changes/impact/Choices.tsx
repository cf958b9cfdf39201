import { Checkbox, NativeSelect } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Schemas } from '../../app/api/client';
import { assetsQuery, componentsQuery, layoutsQuery } from '../../app/api/queries';
import { readTemplate } from '../../design/studio/templates';
import { assetNamesIn } from '../../editors/code/tags';
import { type Impact, strandsRoutes, type Template } from './impact';
import { Finding, StrandedContent } from './ImpactReport';
import type { Plan } from './use-release-plan';

interface ChoicesProps {
  subject: Template;
  impact: Impact;
  plan: Plan;
  disabled: boolean;
  onChange: (plan: Plan) => void;
}

/** No placeholder can have this name. */
const KEEP = '(keep)';

/** What must go live with the subject, and the changed drafts that it loads, or that may mend what it breaks. */
export function Companions({ subject, impact, plan, disabled, onChange }: ChoicesProps): ReactNode {
  const { data: layouts = [] } = useQuery(layoutsQuery);
  const { data: components = [] } = useQuery(componentsQuery);
  const assets = useAssetsNamedBy(subject);
  const failing = impact.templates.filter(({ error }) => error !== null);
  const isChosen = (id: string): boolean => plan.companions.some((companion) => companion.id === id);
  // A draft fails either because of its own source, or because it builds on another's unpublished change.
  const suspects = failing.flatMap(({ id, error }) => {
    if (id !== subject.id && !isChosen(id)) return [id];
    if (String(error?.code).endsWith('-property')) return components.map((component) => component.id);
    const parent = layouts.find((layout) => layout.id === id)?.parent;
    return layouts.flatMap((layout) => (layout.name === parent ? layout.id : []));
  });
  const offered = [
    ...layouts.map((layout) => ({ ...layout, type: 'layout' as const })),
    ...components.map((component) => ({ ...component, type: 'component' as const })),
    ...assets.map((asset) => ({ ...asset, type: 'asset' as const })),
  ].filter(
    ({ type, id, status }) =>
      id !== subject.id &&
      (isChosen(id) || (status === 'changed' && (type === 'asset' || suspects.includes(id)))),
  );
  if (offered.length + impact.requires.length === 0) return null;

  const choose = ({ type, id, name }: Template, chosen: boolean): void =>
    onChange({
      ...plan,
      companions: chosen
        ? [...plan.companions, { type, id, name }]
        : plan.companions.filter((one) => one.id !== id),
      placements: plan.placements.filter(({ layout }) => chosen || layout !== name),
    });
  return (
    <Finding title="Publish together" about="These go live in the same release, and roll back with it.">
      {impact.requires.map(({ id, type, name }) => (
        <li key={id}>
          <span>
            The {type} <b>{name}</b> is needed and not live yet, so it is included.
          </span>
        </li>
      ))}
      {offered.map((template) => (
        <li key={template.id}>
          <Checkbox
            label={`Include the ${template.type} ${template.name}`}
            description={`It has unpublished changes, which ${template.type === 'asset' ? 'the studio’s preview shows' : 'may be the fix'}.`}
            checked={isChosen(template.id)}
            disabled={disabled}
            onChange={({ target }) => choose(template, target.checked)}
          />
        </li>
      ))}
    </Finding>
  );
}

/** Markup and its styles tend to change together. */
function useAssetsNamedBy({ type, id }: Template): Schemas['AssetSummary'][] {
  const { data: assets = [] } = useQuery(assetsQuery);
  const { data: names = [] } = useQuery({
    queryKey: ['asset-names', id],
    queryFn: async () => assetNamesIn((await readTemplate({ type, id })).resource.source),
    enabled: type !== 'asset' && assets.some(({ status }) => status === 'changed'),
    gcTime: 0,
  });
  return assets.filter(({ name }) => names.includes(name.toLowerCase()));
}

/** Where the content of each dropped placeholder goes. Nothing is chosen for the designer. */
export function Placements({ impact, plan, disabled, onChange }: ChoicesProps): ReactNode {
  const { data: layouts = [] } = useQuery(layoutsQuery);
  // Content that has been given a place is no longer in the report, but its choice can still be changed.
  const stranded = [
    ...new Map([...impact.unplaced, ...plan.placements].map((one) => [one.placeholderId, one])).values(),
  ].sort(byName);
  if (stranded.length === 0) return null;

  const selectFor = (label: string, contents: typeof stranded): ReactNode => {
    const others = plan.placements.filter(
      (one) => !contents.some(({ placeholderId }) => placeholderId === one.placeholderId),
    );
    const choices = new Set(
      contents.map(
        ({ placeholderId }) => plan.placements.find((one) => one.placeholderId === placeholderId)?.to,
      ),
    );
    const [chosen = ''] = choices.size === 1 ? choices : [];
    const targets =
      layouts.find(({ name }) => contents.every(({ layout }) => layout === name))?.placeholders ?? [];
    return (
      <NativeSelect
        w={280}
        aria-label={label}
        disabled={disabled}
        value={chosen ?? KEEP}
        data={[
          { value: '', label: 'Choose…', disabled: true },
          { value: KEEP, label: 'Keep it unplaced' },
          ...targets.map(({ name }) => ({ value: name, label: `Move to ${name}` })),
        ]}
        onChange={({ target: { value } }) => {
          const placed = contents.map((content) => ({ ...content, to: value === KEEP ? null : value }));
          onChange({ ...plan, placements: [...others, ...placed].sort(byName) });
        }}
      />
    );
  };

  return (
    <Finding
      title="Content that would lose its place"
      about="Move it after what another placeholder holds, or keep it unplaced: stored, but not shown."
    >
      {stranded.length > 2 && (
        <li>
          <b>All {stranded.length} at once</b>
          {selectFor('Where all of it goes', stranded)}
        </li>
      )}
      {stranded.map((content) => (
        <li key={content.placeholderId}>
          <StrandedContent {...content} />
          {selectFor(`Where the content of ${content.placeholder} goes`, [content])}
        </li>
      ))}
    </Finding>
  );
}

/** A route's content is made by code, so there is nothing to move: the only choice is to do without it. */
export function RouteConsent({ impact, plan, disabled, onChange }: ChoicesProps): ReactNode {
  if (!strandsRoutes(impact)) return null;
  return (
    <li>
      <Checkbox
        label="Go ahead, and leave out the content that loses its placeholder"
        description="It cannot be moved from here. It comes back when the layout has the placeholder again, or the code fills another."
        checked={plan.leavesRoutesOut}
        disabled={disabled}
        onChange={({ target }) => onChange({ ...plan, leavesRoutesOut: target.checked })}
      />
    </li>
  );
}

function byName(a: { placeholder: string }, b: { placeholder: string }): number {
  return a.placeholder.localeCompare(b.placeholder, 'en', { numeric: true });
}
