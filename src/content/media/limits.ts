/** docs/operators/limits.md lists the same figures. Any file is also held to MASTERPAGE_UPLOAD_MB. */
export const MEDIA_LIMITS = {
  /** An image is read into memory to be cleaned. */
  imageBytes: 50_000_000,
  svgBytes: 5_000_000,
  imagesInSvg: 100,
  /** One tag of a recording, such as its cover art in Ogg, is read into memory. */
  tagBytes: 16_000_000,
  /** All frames together. */
  pixels: 64_000_000,
  /** WebP and AVIF hold little more. */
  side: 16_000,
  /** In each process. */
  uploadsAtOnce: 32,
  variantsAtOnce: 2,
  variantsWaiting: 500,
  encodingSeconds: 60,
  folders: 5_000,
  folderDepth: 10,
} as const;
