/** Gives each POST an Idempotency-Key: the same one if it repeats another by accident, and a new one if it is meant. */

export const KEY_HEADER = 'Idempotency-Key';

/** For how long after its answer a call may be the first half of a double click. */
const DOUBLE_PRESS_MS = 1_000;
/** For how long a call that got no answer is taken to be what the user tries again. */
const UNANSWERED_MS = 600_000;

interface Sent {
  readonly key: string;
  underWay: number;
  isAnswered: boolean;
  until: number;
}

/** By all that makes a request what it is. */
const recent = new Map<string, Sent>();

function forget(isOver: (sent: Sent, request: string) => boolean): void {
  for (const [request, sent] of recent)
    if (sent.underWay === 0 && isOver(sent, request)) recent.delete(request);
}

/** After any other write, the same request may well have something new to do. */
export function noteWrite(request?: string): void {
  forget(({ until }, other) => other !== request || until < Date.now());
}

/** `send` gets the key. A status of 500 or more leaves it open whether the call was carried out. */
export async function sendOnce<Result>(
  parts: readonly unknown[],
  send: (key: string) => Promise<Result>,
  statusOf: (result: Result) => number,
): Promise<Result> {
  const request = JSON.stringify(parts);
  noteWrite(request);
  // randomUUID is missing over plain HTTP.
  const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const sent = recent.get(request) ?? { key, underWay: 0, isAnswered: false, until: 0 };
  recent.set(request, sent);
  sent.underWay++;
  try {
    const result = await send(sent.key);
    sent.isAnswered ||= statusOf(result) < 500;
    return result;
  } finally {
    sent.underWay--;
    sent.until = Date.now() + (sent.isAnswered ? DOUBLE_PRESS_MS : UNANSWERED_MS);
  }
}

let lastPress: { control: unknown; key: string | undefined } | undefined;

/** Whoever has done anything else since an answer came means what they do next. */
function notePress(event: MouseEvent | KeyboardEvent): void {
  const control = event.target instanceof Element ? event.target.closest('button, a, input') : null;
  const key = event instanceof KeyboardEvent ? event.key : undefined;
  // Enter also makes a click.
  if (key === undefined && event.detail === 0) return;
  const isElsewhere = control !== lastPress?.control;
  if (
    key === undefined &&
    event.detail > 1 &&
    isElsewhere &&
    control instanceof HTMLButtonElement &&
    recent.size > 0
  ) {
    // The first click's answer has put another button under the pointer, such as one that dismisses a new secret.
    event.preventDefault();
    event.stopPropagation();
    return;
  }
  if (isElsewhere || key !== lastPress?.key) forget(({ isAnswered }) => isAnswered);
  lastPress = { control, key };
}

/** Call it once, before anything is shown. */
export function watchForDoublePresses(): void {
  addEventListener('click', notePress, true);
  addEventListener('keydown', notePress, true);
  addEventListener('input', () => forget(({ isAnswered }) => isAnswered), true);
}
