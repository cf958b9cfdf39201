import type { CanActivate, InjectionToken, ModuleMetadata, Type } from '@nestjs/common';
import {
  type HtmlControl,
  type MasterPage,
  nearestName,
  type Page,
  type UserControl,
  withSuggestion,
} from '../../engine/index.js';
import { StartupError } from '../../platform/database/startup-error.js';
import type { LOG_LEVELS } from '../../platform/settings/server-options.js';
import { MODULE_VARIABLES, parseSettings, type Settings } from '../../platform/settings/settings.js';

/** Its constructor's parameters are injected: by their types under `@Injectable()`, or else by a static `inject`. */
export type Injected<Instance> = (new (...dependencies: never[]) => Instance) & {
  readonly inject?: readonly InjectionToken[];
};

export type Registered<Instance> = Injected<Instance> & { readonly cacheSeconds: number };

/** The application's classes. The database only ever names them. */
export interface CodeOptions {
  /** What pages, layouts and components can choose, by name. */
  readonly codeBehind?: Readonly<Record<string, Registered<Page | MasterPage | UserControl>>>;
  /** Custom controls. `rating` is written `<app:rating runat="server">`. */
  readonly controls?: Readonly<Record<string, Registered<HtmlControl>>>;
  /** Pages made of code alone, by path. */
  readonly pages?: Readonly<Record<string, Registered<Page>>>;
  /** Nest guards that stand before every page. A class is injected as code-behind is. */
  readonly guards?: readonly (CanActivate | Type<CanActivate>)[];
}

/** Each setting that is left out is read from its environment variable. */
export interface MasterpageOptions extends CodeOptions {
  /** Without one here or in `DATABASE_URL`, Postgres is embedded in `dataFolder`. */
  readonly databaseUrl?: string;
  readonly dataFolder?: string;
  readonly adminToken?: string;
  readonly adminPath?: string;
  readonly adminOrigin?: string;
  readonly basePath?: string;
  readonly trustProxy?: number | readonly string[];
  readonly starter?: boolean;
  readonly outputCache?: boolean;
  readonly cacheMegabytes?: number;
  readonly cdnSeconds?: number;
  readonly webhookNetworks?: readonly string[];
  readonly smtpUrl?: string;
  readonly mailFrom?: string;
  readonly uploadMegabytes?: number;
  readonly s3Url?: string;
  readonly s3Region?: string;
  readonly s3Key?: string;
  readonly s3Secret?: string;
  readonly metricsToken?: string;
  readonly requestLog?: boolean;
  readonly logLevel?: (typeof LOG_LEVELS)[number];
}

/** The default export of the file that `masterpage serve` loads. */
export interface MasterpageConfig
  extends CodeOptions, Pick<ModuleMetadata, 'imports' | 'providers' | 'controllers'> {}

export const CODE_KEYS: readonly (keyof CodeOptions)[] = ['codeBehind', 'controls', 'pages', 'guards'];

/** The options over the environment, held to the same checks. The port and the address are the host's business. */
export function settingsOf(options: MasterpageOptions): Settings {
  const keys = Object.keys(MODULE_VARIABLES) as (keyof typeof MODULE_VARIABLES)[];
  checkKeys(options, [...CODE_KEYS, ...keys], 'MasterpageModule');
  const environment = keys.map((key) => {
    const [[variable], value] = [MODULE_VARIABLES[key], options[key]];
    const text = typeof value === 'boolean' ? (value ? 'on' : 'off') : value?.toString();
    return [variable, text ?? process.env[variable]] as const;
  });
  return parseSettings(Object.fromEntries(environment));
}

export function classesIn({ codeBehind = {}, controls = {}, pages = {} }: CodeOptions): Registered<object>[] {
  return [codeBehind, controls, pages].flatMap((group) => Object.values<Registered<object>>(group));
}

export function checkKeys(options: object, known: readonly string[], owner: string): void {
  const stranger = Object.keys(options).find((key) => !known.includes(key));
  if (stranger === undefined) return;
  throw new StartupError(
    withSuggestion(`${owner} has no option "${stranger}".`, nearestName(stranger, known)),
  );
}
