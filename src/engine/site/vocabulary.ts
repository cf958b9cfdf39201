import type { HelperTable } from '../evaluation/host.js';
import { DATA_HELPERS } from '../helpers/data.js';
import { FORMAT_HELPERS } from '../helpers/formats.js';
import { TEXT_HELPERS } from '../helpers/text.js';
import { URL_HELPERS } from '../helpers/urls.js';
import type { Vocabulary } from '../templates/expressions.js';
import { FORM_HELPERS } from './forms/helper.js';
import { LANGUAGE_HELPERS } from './languages.js';
import { LISTING_HELPERS } from './listings.js';
import { MEDIA_HELPERS } from './media/pictures.js';
import { NAVIGATION_HELPERS } from './navigation.js';
import { SEO_HELPERS } from './seo.js';

/** Every helper that computes a value. A template that calls any other is refused. */
export const VALUE_HELPERS: HelperTable = new Map(
  [
    TEXT_HELPERS,
    DATA_HELPERS,
    FORMAT_HELPERS,
    URL_HELPERS,
    NAVIGATION_HELPERS,
    LANGUAGE_HELPERS,
    FORM_HELPERS,
    LISTING_HELPERS,
    SEO_HELPERS,
    MEDIA_HELPERS,
  ].flatMap((group) => Object.entries(group)),
);

export const SITE_VOCABULARY: Vocabulary = {
  helpers: VALUE_HELPERS,
  globals: new Map([
    [
      'page',
      'id path title description locale createdAt updatedAt direction menuTitle date image fields'.split(' '),
    ],
    ['site', 'key name defaultLocale locales timeZone settings origin'.split(' ')],
    // What code puts there is not known to a source, so any field may be read.
    ['data', []],
  ]),
};
