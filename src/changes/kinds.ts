import { z } from 'zod';
import { menuKind } from '../content/navigation/menu.kind.js';
import { pageKind } from '../content/pages/page.kind.js';
import type { AnyItemType, Kind } from '../core/items/kind.js';
import { assetKind } from '../design/assets/asset.kind.js';
import { componentKind } from '../design/components/component.kind.js';
import { layoutKind } from '../design/layouts/layout.kind.js';

/** Every kind of item that a site holds. A release applies the data kinds in this order. */
export const KINDS: readonly Kind[] = [layoutKind, componentKind, assetKind, pageKind, menuKind];

export const KindName = z.enum(KINDS.map(({ type }) => type)) as z.ZodType<AnyItemType, AnyItemType>;
