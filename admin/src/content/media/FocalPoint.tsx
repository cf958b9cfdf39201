import { Group, Text } from '@mantine/core';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useId } from 'react';
import { type Media, useFileAddress } from './media-api';
import classes from './media.module.css';

type Point = Media['focalPoint'];

const STEPS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -5, y: 0 },
  ArrowRight: { x: 5, y: 0 },
  ArrowUp: { x: 0, y: -5 },
  ArrowDown: { x: 0, y: 5 },
};
const TALLEST = 400;
const SAMPLE_RATIOS = [1, 3, 9 / 16];

const percent = (value: number): number => Math.round(Math.min(100, Math.max(0, value)));

interface FocalPointProps {
  media: Media;
  point: Point;
  /** Without it, the image is only shown. */
  onChange: ((point: Point) => void) | undefined;
}

export function FocalPoint({ media, point, onChange }: FocalPointProps): ReactNode {
  const [address, hintId] = [useFileAddress(media, 960), useId()];
  if (address === undefined) return null;
  const { x, y } = point;
  const width = Math.min(media.width ?? 0, (TALLEST * (media.width ?? 0)) / (media.height ?? 1));
  const image = <img src={address} alt={media.alt} width={Math.ceil(width)} draggable={false} />;
  if (onChange === undefined) return <div className={classes.focus}>{image}</div>;

  const byPointer = ({ currentTarget, clientX, clientY, detail }: MouseEvent): void => {
    // A click from the keyboard has no place.
    if (detail === 0) return;
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    onChange({ x: percent((100 * (clientX - left)) / width), y: percent((100 * (clientY - top)) / height) });
  };
  const byKey = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onChange({ x: percent(x + step.x), y: percent(y + step.y) });
  };
  return (
    <>
      <button
        type="button"
        className={classes.focus}
        aria-label={`Focal point: ${x}% from the left, ${y}% from the top`}
        aria-describedby={hintId}
        onClick={byPointer}
        onKeyDown={byKey}
      >
        {image}
        <span className={classes.marker} style={{ left: `${x}%`, top: `${y}%` }} />
      </button>
      <Text id={hintId} size="xs" c="dimmed" ta="center">
        Click what every crop must keep, or move the mark with the arrow keys.
      </Text>
      <Group gap="xs" justify="center">
        {SAMPLE_RATIOS.map((ratio) => (
          <img
            key={ratio}
            src={address}
            alt=""
            className={classes.crop}
            style={{ aspectRatio: ratio, objectPosition: cropPosition(media, point, ratio) }}
          />
        ))}
      </Group>
    </>
  );
}

/** As the server crops: with the point as near to the centre as the edges allow. */
function cropPosition({ width, height }: Media, { x, y }: Point, ratio: number): string {
  const shown = (ratio * (height ?? 1)) / (width ?? 1);
  const along = (at: number, share: number): number =>
    share >= 1 ? 50 : percent((at - 50 * share) / (1 - share));
  return `${along(x, shown)}% ${along(y, 1 / shown)}%`;
}
