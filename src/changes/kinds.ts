import { z } from 'zod';
import { fileKind } from '../content/files/file.kind.js';
import { formKind } from '../content/forms/form.kind.js';
import { stringKind } from '../content/languages/string.kind.js';
import { folderKind } from '../content/media/folder.kind.js';
import { mediaKind } from '../content/media/media.kind.js';
import { menuKind } from '../content/navigation/menu.kind.js';
import { orderKind } from '../content/pages/page-order.js';
import { pageKind } from '../content/pages/page.kind.js';
import { redirectKind } from '../content/redirects/redirect.kind.js';
import { settingsKind } from '../content/sites/settings.kind.js';
import type { ItemType, Kind } from '../core/items/kind.js';
import { assetKind } from '../design/assets/asset.kind.js';
import { componentKind } from '../design/components/component.kind.js';
import { layoutKind } from '../design/layouts/layout.kind.js';
import { themeKind } from '../design/themes/theme.kind.js';

/** Every kind of item that a site holds. A release applies the data kinds in this order. */
export const KINDS: readonly Kind[] = [
  layoutKind,
  componentKind,
  assetKind,
  pageKind,
  settingsKind,
  themeKind,
  formKind,
  orderKind,
  menuKind,
  stringKind,
  redirectKind,
  fileKind,
  folderKind,
  mediaKind,
];

export const KindName = z.enum(KINDS.map(({ type }) => type)) as z.ZodType<ItemType, ItemType>;
