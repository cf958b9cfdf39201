export { endingOf, factsOf, fingerprintOf, MEDIA_FOLDER, MediaAddresses, sizeNameOf } from './addresses.js';
export { type ImageFile, isImage, MEDIA, type MediaFile } from '../site/media/files.js';
export { FITTED, picture, withResponsiveImages } from '../site/media/pictures.js';
export {
  croppedSize,
  formatsOf,
  RATIOS,
  type Size,
  type Variant,
  variantNear,
  variantsOf,
} from './variants.js';
