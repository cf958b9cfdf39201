import { ASSET_HELPERS } from '../helpers/assets.js';
import { DATA_HELPERS } from '../helpers/data.js';
import { DATE_HELPERS } from '../helpers/dates.js';
import { FORM_HELPERS } from './forms/helper.js';
import type { ValueHelper } from '../evaluation/host.js';
import { LANGUAGE_HELPERS } from './languages.js';
import { LOGIC_HELPERS } from '../helpers/logic.js';
import { MEDIA_HELPERS } from '../helpers/media.js';
import { NAVIGATION_HELPERS } from './navigation.js';
import { NUMBER_HELPERS } from '../helpers/numbers.js';
import { SEARCH_HELPERS } from './search.js';
import { SEO_HELPERS } from './seo.js';
import { TEXT_HELPERS } from '../helpers/text.js';
import { URL_HELPERS } from '../helpers/urls.js';

/** Every helper that computes a value. A template that calls any other is refused. */
export const VALUE_HELPERS: ReadonlyMap<string, ValueHelper> = new Map(
  [
    LOGIC_HELPERS,
    TEXT_HELPERS,
    DATA_HELPERS,
    NUMBER_HELPERS,
    DATE_HELPERS,
    URL_HELPERS,
    ASSET_HELPERS,
    NAVIGATION_HELPERS,
    LANGUAGE_HELPERS,
    FORM_HELPERS,
    SEARCH_HELPERS,
    SEO_HELPERS,
    MEDIA_HELPERS,
  ].flatMap((group) => Object.entries(group)),
);
