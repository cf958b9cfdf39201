import { Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { STYLE_NONCE } from '../../ui/nonce';
import classes from './forms.module.css';

const PAUSE_MS = 200;

/** The server's own markup, in a shadow tree that the admin's rules do not reach. It cannot be sent. */
export function FormPreview({ request }: { request: Schemas['PreviewForm'] }): ReactNode {
  const [text] = useDebouncedValue(JSON.stringify(request), PAUSE_MS);
  const preview = useQuery({
    queryKey: ['form-preview', text],
    queryFn: () => send(api.POST('/api/forms/preview', { body: JSON.parse(text) as typeof request })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  const host = useRef<HTMLDivElement>(null);
  const html = preview.data?.html;
  useEffect(() => {
    if (host.current === null || html === undefined) return;
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: 'open' });
    root.innerHTML = html.replace('<style>', `<style nonce="${STYLE_NONCE}">`);
    root.querySelector('form')?.addEventListener('submit', (event) => event.preventDefault());
  }, [html]);
  const problem = preview.error === null ? undefined : problemOf(preview.error);
  return (
    <section className={classes.preview} aria-label="Preview">
      <Title order={2} size="h4">
        Preview
      </Title>
      <Text size="xs" c={problem === undefined ? 'dimmed' : 'var(--warning)'} mb="md" role="status">
        {problem === undefined
          ? 'On a page it takes on the site’s own styles.'
          : `Not up to date: ${problem.errors?.[0]?.message ?? problem.detail}`}
      </Text>
      <div ref={host} />
    </section>
  );
}
