import { CanActivate } from '@nestjs/common';
import { InjectionToken } from '@nestjs/common';
import { ModuleMetadata } from '@nestjs/common';
import { Type } from '@nestjs/common';

export {
  CompositeControl,
  Control,
  HtmlAnchor,
  HtmlButton,
  HtmlControl,
  type HtmlField,
  HtmlForm,
  HtmlHead,
  HtmlImage,
  HtmlInput,
  HtmlSelect,
  HtmlTextArea,
  HtmlTitle,
  type Json,
  LiteralControl,
  mapRoute,
  MasterPage,
  type MasterpageConfig,
  MasterpageModule,
  type MasterpageOptions,
  Page,
  type PageOptions,
  type PageRequest,
  type PageResponse,
  Repeater,
  ScriptManager,
  type SelectOption,
  type Session,
  type TemplateOptions,
  TemplateResult,
  UpdatePanel,
  urlFor,
  UserControl,
  UsesLayout,
  ValidationSummary,
  Validator,
};

type Argument<Shape, Rest extends unknown[] = [
]> = NoValues extends Shape ? [
    given?: keyof Shape extends never ? Record<string, never> : Shape,
    ...Rest
] : [
    given: Shape,
    ...Rest
];

declare class Attributes {
    constructor(control: Control);
    get(name: string): string | undefined;
    has(name: string): boolean;
    set(name: string, value: AttributeValue): void;
    remove(name: string): void;
    value(name: string): unknown;
    [Symbol.iterator](): Iterator<[
        name: string,
        value: string
    ]>;
}

type AttributeValue = string | number | boolean | null | undefined;

type AttributeValues = Readonly<Record<string, AttributeValue>>;

type CheckedPattern<Pattern extends string, Values> = [
    Exclude<NamesIn<Pattern>, keyof Values>
] extends [
    never
] ? Pattern : `The method takes no "${Exclude<NamesIn<Pattern>, keyof Values>}"`;

declare const CLIENT_ID_MODES: readonly [
    "predictable",
    "static"
];

type ClientIdMode = (typeof CLIENT_ID_MODES)[number];

interface CodeOptions {
    readonly codeBehind?: Readonly<Record<string, Registered<Page | MasterPage | UserControl>>>;
    readonly controls?: Readonly<Record<string, Registered<HtmlControl>>>;
    readonly pages?: Readonly<Record<string, Registered<Page>>>;
    readonly guards?: readonly (CanActivate | Type<CanActivate>)[];
}

declare class CompositeControl<Event extends string = never> extends HtmlControl<Event> {
    constructor(tagName?: string, attributes?: AttributeValues);
}

declare const ConfigurableModuleClass: import("@nestjs/common").ConfigurableModuleCls<MasterpageOptions, "forRoot", "create", object>;

type Constraint<Value> = readonly Value[] | ((text: string) => Value | undefined) | (string extends Value ? RegExp : never);

type Constraints<Values, Names> = {
    [Name in keyof Values & Names]: Constraint<NonNullable<Values[Name]>>;
};

declare abstract class ContentOwner extends TemplateControl {
    constructor();
    addContentTemplate(placeholder: string, template: ContentTemplate): void;
    protected frameworkInitialize?(): Hook;
}

type ContentTemplate = (placeholder: Control) => unknown;

declare class Control<Event extends string = never> {
    static readonly cacheSeconds: number;
    constructor();
    get id(): string | undefined;
    set id(id: string | undefined);
    get clientIdMode(): ClientIdMode | undefined;
    set clientIdMode(mode: ClientIdMode | undefined);
    get clientId(): string;
    get visible(): boolean;
    set visible(visible: boolean);
    get viewState(): ViewState;
    get enableViewState(): boolean;
    set enableViewState(enabled: boolean);
    get page(): Page;
    get parent(): Control | undefined;
    get namingContainer(): Control | undefined;
    get dataItem(): unknown;
    get controls(): readonly Control[];
    add(...children: (Control | string)[]): this;
    prepend(child: Control | string): this;
    remove(child: Control): void;
    clear(): void;
    findControl(id: string): Control | undefined;
    control(id: string): Control;
    control<Found extends Control>(id: string, type: abstract new (...args: never[]) => Found): Found;
    on(event: ControlPhase | Event, handler: (control: this) => unknown): this;
    setRenderMethodDelegate(delegate: (original: () => string, control: this) => string): this;
    resolveUrl(url: string): string;
    resolveClientUrl(url: string): string;
    renderControl(): string;
    protected createChildControls?(): unknown;
    protected onInit?(): Hook;
    protected onLoad?(): Hook;
    protected onPreRender?(): Hook;
    protected onDataBinding?(): Hook;
    protected onRender?(): Hook;
    protected onUnload?(): Hook;
    protected raise(event: Event): Promise<void>;
    protected render(): string;
    protected renderChildren(): string;
}

type ControllerClass<Instance> = abstract new (...dependencies: never[]) => Instance;

type ControlPhase = keyof typeof HOOKS;

type Hook = void | Promise<void>;

declare const HOOKS: {
    readonly init: "onInit";
    readonly load: "onLoad";
    readonly preRender: "onPreRender";
    readonly dataBinding: "onDataBinding";
    readonly render: "onRender";
    readonly unload: "onUnload";
};

declare class HtmlAnchor extends Submitter {
    constructor(attributes?: AttributeValues);
    get href(): string;
    set href(url: string);
}

declare class HtmlButton extends Submitter {
    constructor(attributes?: AttributeValues, tagName?: 'button' | 'input');
    get disabled(): boolean;
    set disabled(disabled: boolean);
}

declare class HtmlControl<Event extends string = never> extends Control<Event> {
    readonly attributes: Attributes;
    constructor(tagName?: string, attributes?: AttributeValues);
    get tagName(): string;
    get visible(): boolean;
    set visible(visible: boolean);
    get innerHtml(): string;
    set innerHtml(html: string);
    get innerText(): string;
    set innerText(text: string);
    clear(): void;
    protected render(): string;
    protected renderChildren(): string;
}

declare abstract class HtmlField extends HtmlControl<'change'> {
    abstract value: string;
    constructor(tagName: string, attributes?: AttributeValues);
    get postedName(): string;
    get disabled(): boolean;
    set disabled(disabled: boolean);
    reset(): void;
}

declare class HtmlForm extends HtmlControl {
    constructor(attributes?: AttributeValues);
    protected renderChildren(): string;
}

declare class HtmlHead extends HtmlControl {
    constructor(attributes?: AttributeValues);
    protected renderChildren(): string;
}

declare class HtmlImage extends HtmlControl {
    constructor(attributes?: AttributeValues);
    get src(): string;
    set src(url: string);
    get alt(): string;
    set alt(text: string);
}

declare class HtmlInput extends HtmlField {
    constructor(attributes?: AttributeValues);
    get type(): string;
    get value(): string;
    set value(value: string);
    get checked(): boolean;
    set checked(checked: boolean);
    get files(): readonly File[];
    get postedName(): string;
}

declare class HtmlSelect extends HtmlField {
    constructor(attributes?: AttributeValues);
    get value(): string;
    set value(value: string);
    get values(): readonly string[];
    set values(values: readonly string[]);
    get options(): readonly SelectOption[];
    set options(options: readonly SelectOption[]);
    protected renderChildren(): string;
}

declare class HtmlTextArea extends HtmlField {
    constructor(attributes?: AttributeValues);
    get value(): string;
    set value(value: string);
    protected renderChildren(): string;
}

declare class HtmlTitle extends HtmlControl {
    constructor(attributes?: AttributeValues);
    protected renderChildren(): string;
}

type Injected<Instance> = (new (...dependencies: never[]) => Instance) & {
    readonly inject?: readonly InjectionToken[];
};

type Json = string | number | boolean | null | readonly Json[] | {
    readonly [key: string]: Json;
};

interface LayoutUse {
    readonly layout: string;
    readonly placeholders: readonly string[];
    readonly components: readonly string[];
}

declare class LiteralControl extends Control {
    html: string;
    constructor(html: string);
    protected render(): string;
}

declare const LOG_LEVELS: readonly [
    "debug",
    "info",
    "warn",
    "error",
    "silent"
];

declare function mapRoute<Instance, Method extends MethodOf<Instance>, Pattern extends string>(pattern: Pattern & CheckedPattern<Pattern, ValuesOf<Instance[Method]>>, controller: ControllerClass<Instance>, method: Method, ...[options]: Argument<RouteOptions<ValuesOf<Instance[Method]>, NamesIn<Pattern>>>): void;

declare class MasterPage extends ContentOwner {
    readonly data: Record<string, unknown>;
    constructor();
    registerPlaceholder(name: string): void;
    get placeholderCount(): number;
    set placeholderCount(count: number);
    createPlaceholder(name: string): Control;
    findPlaceholder(name: string): Control | undefined;
    get layoutName(): string;
    get master(): MasterPage | undefined;
}

interface MasterpageConfig extends CodeOptions, Pick<ModuleMetadata, 'imports' | 'providers' | 'controllers'> {
}

declare class MasterpageModule extends ConfigurableModuleClass {
}

interface MasterpageOptions extends CodeOptions {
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

type MethodOf<Instance> = {
    [Name in keyof Instance]: Instance[Name] extends (...args: never[]) => unknown ? Name : never;
}[keyof Instance] & string;

type NamesIn<Pattern extends string> = Pattern extends `${string}/:${infer Rest}` ? Rest extends `${infer Name}/${infer Tail}` ? Name | NamesIn<`/${Tail}`> : Rest : never;

type Narrow<Values, Names> = {
    [Name in keyof Values & Names]-?: string extends Values[Name] ? never : Name;
}[keyof Values & Names];

interface NoValues {
}

declare class Page extends ContentOwner {
    static readonly options: Partial<PageOptions>;
    readonly data: Record<string, unknown>;
    constructor();
    get title(): string;
    set title(title: string);
    get description(): string;
    set description(description: string);
    get masterName(): string | null;
    set masterName(name: string | null);
    get theme(): string | null;
    set theme(name: string | null);
    get master(): MasterPage;
    get header(): HtmlHead | undefined;
    get form(): HtmlForm | undefined;
    get isValid(): boolean;
    includeGuardedPages(): void;
    validate(group?: string): Promise<boolean>;
    loadComponent(name: string, properties?: PropertyValues): UserControl;
    protected onPreInit?(): Hook;
}

interface PageOptions {
    readonly session: (typeof SESSION_MODES)[number];
    readonly validateRequest: boolean;
    readonly theme: string | null;
    readonly encoding: (typeof RESPONSE_ENCODINGS)[number];
    readonly clientIdMode: ClientIdMode;
}

interface PageRequest {
    readonly method: string;
    readonly path: string;
    readonly query: URLSearchParams;
    readonly form: URLSearchParams;
    readonly headers: Headers;
    readonly cookies: Readonly<Record<string, string | undefined>>;
}

interface PageResponse {
    status: number;
    readonly headers: Headers;
    encoding: PageOptions['encoding'];
    redirect(url: string): void;
}

type PropertyValues = Readonly<Record<string, unknown>>;

type Query = Readonly<Record<string, string | number | boolean | undefined>>;

type Registered<Instance> = Injected<Instance> & {
    readonly cacheSeconds: number;
};

declare class Repeater<Item = unknown> extends Control {
    dataSource: readonly Item[] | undefined;
    constructor(fillRow: (row: Control, item: Item) => unknown, key?: string | ((item: Item) => string | number) | undefined);
    get rows(): readonly Control[];
    protected render(): string;
}

type RequiredKeys<Values> = {
    [Name in keyof Values]-?: undefined extends Values[Name] ? never : Name;
}[keyof Values];

declare const RESPONSE_ENCODINGS: readonly [
    "utf-8",
    "windows-1250",
    "windows-1251",
    "windows-1252",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-874",
    "iso-8859-1",
    "iso-8859-2",
    "iso-8859-15",
    "koi8-r",
    "shift_jis",
    "euc-jp",
    "euc-kr",
    "gbk",
    "gb18030",
    "big5"
];

type RouteOptions<Values, Names> = Some<Values, Exclude<RequiredKeys<Values>, Names>, 'defaults'> & Some<Constraints<Values, Names>, Narrow<Values, Names> & keyof Values & Names, 'constraints'> & {
    readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'ALL';
};

declare class ScriptManager extends HtmlControl {
    constructor(attributes?: AttributeValues);
    protected render(): string;
}

interface SelectOption {
    readonly value: string;
    readonly text: string;
}

interface Session {
    get(key: string): Json | undefined;
    set<Value>(key: string, value: Value & Storable<Value>): void;
    delete(key: string): void;
    regenerate(): void;
    abandon(): void;
}

declare const SESSION_MODES: readonly [
    "none",
    "read-only",
    "read-write"
];

type Some<Shape, Needed extends keyof Shape, Key extends string> = [
    Needed
] extends [
    never
] ? Partial<Record<Key, Partial<Shape>>> : Record<Key, Partial<Shape> & Required<Pick<Shape, Needed>>>;

type Storable<Value> = Value extends string | number | boolean | null ? Value : Value extends ((...args: never[]) => unknown) | bigint | symbol | undefined ? never : {
    readonly [Key in keyof Value]: Storable<Exclude<Value[Key], undefined>> | (Value[Key] & undefined);
};

declare abstract class Submitter extends HtmlControl<'click'> {
    constructor(tagName: string, attributes?: AttributeValues);
    get postedName(): string;
    protected get hasClickHandler(): boolean;
}

declare abstract class TemplateControl extends Control {
    abstract readonly data: Record<string, unknown>;
    constructor();
    get isPostBack(): boolean;
    get request(): PageRequest;
    get session(): Session;
    get response(): PageResponse;
}

interface TemplateOptions extends Partial<PageOptions> {
    readonly status?: number;
    readonly title?: string;
    readonly description?: string;
    readonly locale?: string;
    readonly data?: Readonly<Record<string, unknown>>;
    readonly page?: Registered<Page>;
}

declare class TemplateResult {
    readonly masterName: string;
    readonly options: TemplateOptions;
    constructor(masterName: string, options?: TemplateOptions);
    addControl(placeholder: string, control: Control): this;
    addControl(placeholder: string, component: string, properties?: PropertyValues): this;
}

declare class UpdatePanel extends HtmlControl {
    constructor(attributes?: AttributeValues);
    update(): void;
    protected renderChildren(): string;
}

declare function urlFor<Instance, Method extends MethodOf<Instance>>(controller: ControllerClass<Instance>, method: Method, ...[values, query]: Argument<ValuesOf<Instance[Method]>, [
    query?: Query
]>): string;

declare class UserControl<Props extends object = PropertyValues> extends TemplateControl {
    readonly data: Record<string, unknown>;
    constructor();
    get props(): Readonly<Props>;
}

declare function UsesLayout(layout: string, { placeholders, components }?: Partial<Omit<LayoutUse, 'layout'>>): ClassDecorator & MethodDecorator;

declare class ValidationSummary extends HtmlControl {
    constructor(attributes?: AttributeValues);
    protected render(): string;
}

declare class Validator extends HtmlControl<'validate'> {
    constructor(attributes?: AttributeValues);
    get field(): HtmlField | undefined;
    get value(): string;
    get isValid(): boolean;
    protected render(): string;
    protected renderChildren(): string;
}

type ValuesOf<Method> = Method extends (...args: infer Args) => unknown ? Args extends [
] ? NoValues : NonNullable<Args[0]> : never;

interface ViewState {
    get(key: string): Json | undefined;
    set<Value>(key: string, value: Value & Storable<Value>): void;
    delete(key: string): void;
}
