import { addressOf } from '../../app/kinds';
import { Progress, Skeleton, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useCan } from '../../app/shell/me';
import { TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { count } from '../../ui/words';
import { AffectedPages } from './AffectedPages';
import { detailOf, type Impact, type ImpactSubject, storedPagesOf, type Template, useImpact } from './impact';
import { RouteRows } from './RouteRows';
import classes from './impact.module.css';

interface ImpactReportProps {
  subject: ImpactSubject;
  /** The report is made again when this changes: pass the subject's version. */
  stamp?: string | number;
}

/** What publishing a draft or a prepared release would do, from trial renders. It changes nothing. */
export function ImpactReport({ subject, stamp }: ImpactReportProps): ReactNode {
  return (
    <Loaded query={useImpact(subject, stamp)}>
      {(impact) => (
        <Findings subject={subject} impact={impact}>
          {impact.requires.length > 0 && (
            <Finding title="Must be published too">
              {impact.requires.map((template) => (
                <li key={template.id}>
                  <TemplateName template={template} />
                </li>
              ))}
            </Finding>
          )}
          {impact.unplaced.length > 0 && (
            <Finding title="Content that would lose its place">
              {impact.unplaced.map((content) => (
                <li key={content.placeholderId}>
                  <StrandedContent {...content} />
                </li>
              ))}
            </Finding>
          )}
          {impact.suggestedRenames.length > 0 && (
            <Finding
              title="Placeholders that look renamed"
              about="Rename them in the layout’s studio, and their content follows."
            >
              {impact.suggestedRenames.map(({ layout, from, to }) => (
                <li key={`${layout} ${from}`}>
                  <span>
                    <code>{from}</code> to <code>{to}</code> in {layout}
                  </span>
                </li>
              ))}
            </Finding>
          )}
        </Findings>
      )}
    </Loaded>
  );
}

interface FindingsProps {
  subject: ImpactSubject;
  impact: Impact;
  /** A newer report is on its way, so the pages of this one are left out. */
  isStale?: boolean;
  /** A first row for the list of routes. */
  routeChoice?: ReactNode;
  /** Stands between the errors and the pages. */
  children: ReactNode;
}

export function Findings({
  subject,
  impact,
  isStale = false,
  routeChoice,
  children,
}: FindingsProps): ReactNode {
  const { status, progress, affectedPages, brokenPages, templates, unplaced, routes, run } = impact;
  if (status === 'running') {
    return (
      <Stack gap="xs" py="xl">
        <Text size="sm" role="status">
          Trying each page: {progress.done.toLocaleString('en')} of {count(progress.total, 'page')}
        </Text>
        <Progress aria-label="Pages tried" value={(100 * progress.done) / Math.max(1, progress.total)} />
      </Stack>
    );
  }
  const failing = templates.filter(({ error }) => error !== null);
  const [one, many] = routes.length === 0 ? ['page', 'pages'] : ['page or route', 'pages and routes'];
  const stranded = new Set([
    ...unplaced.map(({ layout, placeholder }) => `${layout} ${placeholder}`.toLowerCase()),
    ...routes.flatMap((route) =>
      route.unplaced.map((placeholder) => `${route.layout} ${placeholder}`.toLowerCase()),
    ),
  ]);
  return (
    <Stack gap="lg">
      <ul className={classes.figures} aria-label="Summary">
        <Figure number={affectedPages} one={`${one} affected`} many={`${many} affected`} />
        <Figure number={brokenPages ?? 0} one={`${one} broken`} many={`${many} broken`} isBad />
        <Figure number={failing.length} one="template broken" many="templates broken" isBad />
        <Figure number={stranded.size} one="placeholder stranded" many="placeholders stranded" isBad />
      </ul>
      {failing.length > 0 && (
        <Finding title="Layouts and components that would break">
          {failing.map((template) => (
            <li key={template.id}>
              <TemplateName template={template} line={template.error?.line} />
              <span className={classes.reason}>{detailOf(template.error ?? {})}</span>
            </li>
          ))}
        </Finding>
      )}
      {children}
      {routes.length > 0 && (
        <Finding
          title="Routes of the application"
          about="Pages that code makes in these layouts. They are checked by what they declare, and have no preview."
        >
          {routeChoice}
          <RouteRows routes={routes} />
        </Finding>
      )}
      {storedPagesOf(impact).affected > 0 &&
        (isStale ? <Skeleton height={402} /> : <AffectedPages key={run} subject={subject} impact={impact} />)}
    </Stack>
  );
}

function Figure(props: { number: number; one: string; many: string; isBad?: boolean }): ReactNode {
  const { number, one, many, isBad = false } = props;
  return (
    <li data-bad={(isBad && number > 0) || undefined}>
      <b>{number.toLocaleString('en')}</b> {number === 1 ? one : many}
    </li>
  );
}

/** A titled list. Its children are `li` elements. */
export function Finding(props: { title: string; about?: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={props.title}>
      <Title order={3}>{props.title}</Title>
      {props.about !== undefined && (
        <Text size="sm" c="dimmed">
          {props.about}
        </Text>
      )}
      <ul className={classes.rows}>{props.children}</ul>
    </section>
  );
}

export function StrandedContent({ placeholder, layout, pageCount }: Impact['unplaced'][number]): ReactNode {
  return (
    <span>
      <code>{placeholder}</code> in {layout}, on {count(pageCount, 'page')}
    </span>
  );
}

function TemplateName({ template, line }: { template: Template; line?: unknown }): ReactNode {
  const isOpen = useParams().id === template.id;
  if (!useCan('designer') || isOpen) return <b>{template.name}</b>;
  return (
    <TextLink to={addressOf(template) + (typeof line === 'number' ? `?line=${line}` : '')}>
      {template.name}
    </TextLink>
  );
}
