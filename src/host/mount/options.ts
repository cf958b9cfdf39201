import type { CanActivate, InjectionToken, ModuleMetadata, Type } from '@nestjs/common';
import type { HtmlControl, MasterPage, Page, UserControl } from '../../engine/index.js';
import type { LOG_LEVELS } from '../../platform/settings/server-options.js';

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
