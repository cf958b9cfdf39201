export { endingOf, factsOf, fingerprintOf, MEDIA_FOLDER, MediaAddresses, sizeNameOf } from './addresses.js';
export { type ImageFile, isImage, MEDIA, type MediaFile } from './media-file.js';
export { FITTED, picture, withResponsiveImages } from './picture.js';
export {
  croppedSize,
  formatsOf,
  RATIOS,
  type Size,
  type Variant,
  variantNear,
  variantsOf,
} from './variants.js';
