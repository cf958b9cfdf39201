const TICK_MS = 250;

/**
 * Calls back once the process has been free to hear an answer for that long. A plain timer would also count the time
 * in which the process was held up, and then fire before the answer that came meanwhile was read. Returns what cancels it.
 */
export function afterListening(milliseconds: number, callback: () => void): () => void {
  let left = milliseconds;
  const timer = setInterval(() => {
    if ((left -= TICK_MS) > 0) return;
    clearInterval(timer);
    callback();
  }, TICK_MS).unref();
  return () => {
    clearInterval(timer);
  };
}

/** Stops waiting after a time. The work itself goes on, and whatever comes of it is dropped. */
export async function withDeadline<Result>(
  work: Result | Promise<Result>,
  milliseconds: number,
  late: () => Error,
): Promise<Result> {
  let cancel: (() => void) | undefined;
  const deadline = new Promise<never>((_, reject) => {
    cancel = afterListening(milliseconds, () => {
      reject(late());
    });
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    cancel?.();
  }
}
