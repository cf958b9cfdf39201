import { useElementSize, useWindowEvent } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Fragment, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { Loaded } from '../../ui/Loaded';
import { SAVE_NOW } from '../drafts/use-draft';
import { isFromFrame, type Outlines, type Region, type Words } from './frame-messages';
import classes from './PreviewFrame.module.css';

const DEVICE_WIDTHS = { phone: 390, tablet: 820, desktop: 1280 } as const;
export type Device = keyof typeof DEVICE_WIDTHS;

interface PreviewFrameProps {
  /** For those who cannot see it. */
  title: string;
  request: Pick<Schemas['CreatePreview'], 'page' | 'drafts' | 'release'>;
  /** The frame loads again when this changes: pass the version of what is being edited. */
  stamp?: string | number;
  /** A wider page than there is room for is scaled down. Without one, the page gets the room there is. */
  device?: Device;
  outlines?: Outlines;
  /** Frames that are given the same one scroll together. */
  scrollLink?: EventTarget;
  onSelect?: (region: Region, words: Words | undefined) => void;
  onRegions?: (regions: Region[]) => void;
}

/** A page under some drafts, in a sandbox with no access to the admin. It fills its parent. */
export function PreviewFrame({ request, stamp, ...rest }: PreviewFrameProps): ReactNode {
  // A frame ends its links, so it shares them with no other.
  const frameId = useId();
  const link = useQuery({
    queryKey: ['preview', request, stamp, frameId],
    queryFn: () => send(api.POST('/api/previews', { body: { ...request, inspect: true, expiresIn: 3600 } })),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  return <Loaded query={link}>{(current) => <Frames link={current} {...rest} />}</Loaded>;
}

type Link = Schemas['Preview'];

/** Behind a proxy, the server may not know the origin that the admin was reached at. */
function addressOf({ url }: Link): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}

/** Ends a link once its frame is taken away, or the tab is closed. If that fails, it ends within the hour. */
function EndOfLink({ id }: Link): ReactNode {
  useEffect(() => {
    const end = (): void =>
      void api
        .DELETE('/api/previews/{id}', { params: { path: { id } }, keepalive: true })
        .catch(() => undefined);
    addEventListener('pagehide', end);
    return () => {
      removeEventListener('pagehide', end);
      end();
    };
  }, [id]);
  return null;
}

/** Loads the next address out of sight and then swaps, so that typing does not make the preview flash. */
function Frames(props: Omit<PreviewFrameProps, 'request' | 'stamp'> & { link: Link }): ReactNode {
  const { link, title, device, outlines = { mode: 'off' }, scrollLink, onSelect, onRegions } = props;
  const { ref: room, width: roomWidth, height: roomHeight } = useElementSize<HTMLDivElement>();
  const [shown, setShown] = useState<Link>();
  const frames = useRef(new Map<string, HTMLIFrameElement | null>());
  const scrollY = useRef(0);

  useWindowEvent('message', ({ source, data }: MessageEvent<unknown>) => {
    const isOurs = [...frames.current.values()].some((frame) => frame?.contentWindow === source);
    if (!isOurs || !isFromFrame(data)) return;
    if (data.type === 'select') onSelect?.(data.region, data.words);
    else if (data.type === 'scroll') {
      scrollY.current = data.y;
      scrollLink?.dispatchEvent(new CustomEvent('scroll', { detail: { y: data.y, source } }));
    } else if (data.type === 'save') dispatchEvent(new Event(SAVE_NOW));
    else if (data.type === 'palette')
      dispatchEvent(new KeyboardEvent('keydown', { key: 'k', ctrlKey: true }));
    else {
      (source as Window).postMessage({ ...outlines, scrollY: scrollY.current }, '*');
      onRegions?.(data.regions);
    }
  });
  const message = JSON.stringify(outlines);
  useEffect(() => {
    frames.current.get(shown?.id ?? '')?.contentWindow?.postMessage(JSON.parse(message), '*');
  }, [message, shown]);

  useEffect(() => {
    const follow = (event: Event): void => {
      const { y, source } = (event as CustomEvent<{ y: number; source: unknown }>).detail;
      // A frame that is still loading is told once it is ready.
      scrollY.current = y;
      const view = { ...(JSON.parse(message) as Outlines), scrollY: y };
      for (const frame of frames.current.values())
        if (frame?.contentWindow !== source) frame?.contentWindow?.postMessage(view, '*');
    };
    scrollLink?.addEventListener('scroll', follow);
    return () => scrollLink?.removeEventListener('scroll', follow);
  }, [scrollLink, message]);

  const width = device === undefined ? roomWidth : DEVICE_WIDTHS[device];
  const scale = roomWidth > 0 ? Math.min(1, roomWidth / width) : 1;
  const links = shown === undefined || shown.id === link.id ? [link] : [shown, link];
  return (
    <div ref={room} className={classes.room} aria-busy={shown?.id !== link.id}>
      {links.map((one) => (
        <Fragment key={one.id}>
          <iframe
            ref={(frame) => {
              frames.current.set(one.id, frame);
              return () => void frames.current.delete(one.id);
            }}
            src={addressOf(one)}
            title={one.id === shown?.id ? title : `${title}, loading`}
            sandbox="allow-scripts"
            className={classes.frame}
            data-shown={one.id === shown?.id || undefined}
            style={{ width, height: roomHeight / scale, left: (roomWidth - width * scale) / 2, scale }}
            onLoad={() => setShown(one)}
          />
          <EndOfLink {...one} />
        </Fragment>
      ))}
    </div>
  );
}
