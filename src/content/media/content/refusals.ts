import { Problem } from '../../../platform/http/problem.js';

export function invalidImage(cause: string): Problem {
  return Problem.of('invalid-image', `The image cannot be used: ${cause}.`);
}

export function tooLarge(subject: string, most: number, unit: string): Problem {
  return Problem.of('request-too-large', `${subject} may have ${most.toLocaleString('en')} ${unit}.`);
}

export function unsupportedImage(format: string): Problem {
  return Problem.of(
    'unsupported-media-type',
    `This is an image in the format ${format}, from which location and other metadata cannot be removed here. ` +
      'Save it as JPEG, PNG, WebP, AVIF, GIF or SVG.',
  );
}
