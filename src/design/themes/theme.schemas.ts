import { z } from 'zod';
import { ThemeName } from '../../platform/http/fields.js';

export const MOST_THEMES = 50;
export const MOST_STYLESHEETS = 20;

/** Browsers read "//host" and "/\host" as another host, which neither looks like. */
const STYLESHEET = /^(?:~?\/|https?:\/\/)(?!\/)[^\s\p{Cc}"<>\\]+$/iu;

const Stylesheet = z
  .string()
  .max(2_000, { abort: true })
  .refine(
    (url) =>
      /^asset:.+\.css$/.test(url) || (STYLESHEET.test(url) && (/^[~/]/.test(url) || URL.canParse(url))),
    'Give "asset:" and the name of a stylesheet, or a URL that starts with "~/", "/", "http://" or "https://", with no spaces, double quotes, angle brackets or backslashes',
  );

export const Theme = z.strictObject({
  name: ThemeName,
  stylesheets: z
    .array(Stylesheet)
    .max(MOST_STYLESHEETS)
    .describe('In order, each as a URL or as "asset:NAME".'),
});

export const CreateTheme = Theme.meta({
  id: 'CreateTheme',
  example: { name: 'dark', stylesheets: ['~/styles/dark.css'] },
});
export const UpdateTheme = Theme.partial().meta({ id: 'UpdateTheme', example: { stylesheets: [] } });

export type Theme = z.infer<typeof Theme>;
