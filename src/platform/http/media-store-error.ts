import { Problem } from './problem.js';

const USUAL_RETRY_SECONDS = 5;

/** S3 is out of reach or overloaded, so the same request may succeed later. The message is for the log. */
export class MediaStoreOutage extends Error {
  override readonly name = 'MediaStoreOutage';

  /** `askedSeconds` is how long the store asked to be left alone. */
  constructor(
    message: string,
    readonly askedSeconds = 0,
  ) {
    super(message);
  }

  get retryAfter(): number {
    return Math.max(USUAL_RETRY_SECONDS, Math.ceil(this.askedSeconds));
  }
}

/** S3 will go on refusing until a setting changes. The message says which, and holds no address or secret. */
export class MediaStoreRefusal extends Error {
  override readonly name = 'MediaStoreRefusal';

  constructor(
    message: string,
    readonly s3Code?: string,
  ) {
    super(message);
  }
}

/** What a caller of the API is told, if the error is the media store's. */
export function mediaStoreProblem(error: unknown): Problem | undefined {
  if (error instanceof MediaStoreRefusal) return Problem.of('media-store-refused', error.message);
  if (!(error instanceof MediaStoreOutage)) return undefined;
  return Problem.of('media-store-unavailable', 'The media store is not answering. Try again in a moment.', {
    retryAfter: error.retryAfter,
  });
}
