// The types that 0.1.0 promises, from record-release.ts. Never edit.
import { ComponentProps } from "react";
import type { Context } from "koa";
import type { DestinationStream } from "pino";
import { expect } from "@playwright/test";
import { FocusEvent as FocusEvent_2 } from "react";
import { IncomingHttpHeaders } from "node:http";
import { IncomingMessage } from "node:http";
import { InertiaLinkProps } from "@inertiajs/react";
import { Knex } from "knex";
import { LaunchOptions } from "@playwright/test";
import { Logger as Logger_2 } from "pino";
import { LucideIcon } from "lucide-react";
import type { Middleware } from "koa";
import { Model } from "objection";
import { Page as Page_3 } from "@playwright/test";
import type pg from "pg";
import { PlaywrightTestArgs } from "playwright/test";
import { PlaywrightTestOptions } from "playwright/test";
import { PlaywrightWorkerArgs } from "playwright/test";
import { PlaywrightWorkerOptions } from "playwright/test";
import { Pojo } from "objection";
import { QueryBuilder } from "objection";
import { raw } from "objection";
import { ReactNode } from "react";
import { ref } from "objection";
import type { RequestListener } from "node:http";
import type Router from "@koa/router";
import { ServerResponse } from "node:http";
import { TableMetadata } from "objection";
import { TestType } from "playwright/test";
import { UserConfig } from "vite";
import { z } from "zod";
declare namespace $admin$contracts {
    export { can, USER_TABS };
}
export { $admin$contracts };
declare namespace $api_reference$contracts {
    export { DOCUMENT_PATH };
}
export { $api_reference$contracts };
declare namespace $api_tokens$contracts {
    export { can_2 as can, TokenCreate, TokenOut, ApiTokens };
}
export { $api_tokens$contracts };
declare namespace $audit_logs$contracts {
    export { can_3 as can, Kind, AuditFilter, AuditQuery, EntryOut, AuditLog };
}
export { $audit_logs$contracts };
declare namespace $background_jobs$contracts {
    export { can_4 as can, JobState, JobQuery, JobOut, ScheduleOut, JobControl };
}
export { $background_jobs$contracts };
declare namespace $catalog$contracts {
    export { can_5 as can, ProductOut, ProductOutV2, ProductCreated, StockLine, Inventory };
}
export { $catalog$contracts };
declare namespace $core$contracts {
    export { AtLevel, Level, PLATFORM, definePermissions, Contract, defineContract, defineEvent, EventType, defineRateLimit, RateLimit, PageProps, MenuLink, Shell, SlotEntry, Toast, defineJob, JobType, field, Json, CursorQuery, cursorPaged, ListQuery, Paged, paged, defineFlag, Flag, defineSetting, Setting, MessageKey, PageName, PermissionName_2 as PermissionName, Translate };
}
export { $core$contracts };
declare namespace $core {
    export { Access, Authenticator, GrantSet, Grants, Identity, LanguageChoice, Tenant, TenantResolver, User, UserLookup, covers, App, AppOptions, createApp, runHost, Cache_2 as Cache, Caches, Config, every, optional, Provider, provide, provideFrom, Using, using, ConflictError, DomainError, ForbiddenError, InvalidError, NotFoundError, UnauthenticatedError, Events, Subscriber, subscribe, Observer, Health, action, Endpoint, endpoint, HttpContext, view, RateLimiter, rawRoutes, back, localPath, redirect, Prop, prop, handleJob, JobContext, JobOrigin, JobRunner, Jobs, Logger, Mail, Mailer, MailTemplate, Command, command, defineModule, ModuleDefinition, Registry, Principal, Mortise_2 as Mortise, MountOptions, startMortise, Secrets, bearerToken, hashToken, newToken, Defaults, Flags, Settings, Translator };
}
export { $core };
declare namespace $dashboard$contracts {
    export { DASHBOARD_CARDS };
}
export { $dashboard$contracts };
declare namespace $db {
    export { Knex, raw, ref, Change, ChangeListener, currentKnex, Database, DatabaseOptions, ConstraintError, DatabaseUnavailableError, DbError, RowNotFoundError, TenantError, UnsupportedQueryError, VersionConflictError, Audited, compose, defineMixin, Mixin, MixinContext, MultiTenant, SoftDeletes, Versioned, CursorPage, CursorRequest, Page, PageRequest, Repository, allOf, anyOf, not, Specification, acrossTenants, currentDatabase, currentTenantId, currentUserId, DEFAULT_TENANT, withTenant, withUser, Column, column, RowOf, defineTable, TableClass, TableModel, TableQuery, holdLock, afterCommit, independently, savepoint, unitOfWork };
}
export { $db };
declare namespace $email$contracts {
    export { can_6 as can, MessageStatus, MessageOut, MessageDetail, Wording, TemplateOut, MailHistory };
}
export { $email$contracts };
declare namespace $feature_flags$contracts {
    export { can_7 as can, Target, OverrideKey, OverrideInput, FlagOut, FlagControl, OpenFeatureProvider };
}
export { $feature_flags$contracts };
declare namespace $file_storage$contracts {
    export { can_8 as can, FileName, FileOut, FileQuery, FileUpdate, FolderCreate, FolderOut, ByteRange, Files, BlobStore };
}
export { $file_storage$contracts };
declare namespace $localization$contracts {
    export { Languages };
}
export { $localization$contracts };
declare namespace $oidc$contracts {
    export { can_9 as can, ClientInput, ClientCreate, ClientOut, OidcClients };
}
export { $oidc$contracts };
declare namespace $orders$contracts {
    export { can_10 as can, OrderStatus, OrderCreate, OrderUpdate, OrderOut, OrderCounts, OrderPlaced, Orders, pageSize, statusCard };
}
export { $orders$contracts };
declare namespace $permissions$contracts {
    export { can_11 as can, RoleCreate, RoleUpdate, RoleOut, UserGrants, Roles, Permissions_2 as Permissions };
}
export { $permissions$contracts };
declare namespace $rate_limiting$contracts {
    export { can_12 as can, Tuning, PolicyOut, RateLimits };
}
export { $rate_limiting$contracts };
declare namespace $settings$contracts {
    export { can_13 as can, Scope, SettingOut, SettingEditor };
}
export { $settings$contracts };
declare namespace $tenants$contracts {
    export { can_14 as can, TenantCreate, TenantUpdate, TenantOut, TenantName, MemberOut, TenantCreated, MemberRemoved, Tenants, Members };
}
export { $tenants$contracts };
declare namespace $testing$playwright {
    export { expect, ADMIN, TestHost, expectAccessible, browserOptions, api, signIn, test };
}
export { $testing$playwright };
declare namespace $testing {
    export { Page_2 as Page, TestClient, TestResponse, startTestApp, TestApp, TestAppOptions, testApp };
}
export { $testing };
declare namespace $ui$shell {
    export { startApp };
}
export { $ui$shell };
declare namespace $ui {
    export { addressOf, usePath, useApi, useCan, useFlag, useShell, BarChart, Action, ActionButton, Button, CopyField, FileDrop, Icon, LevelSwitch, Link, Tabs, Alert, Badge, Tone, Card, Details, EmptyState, FlashedSecret, PageHeader, Progress, Skeleton, CheckboxField, CheckboxGroup, SelectField, FileField, Form, useField, FormDialog, DateTimeField, DecimalField, IntegerField, JsonField, ListField, ReferenceField, DateField, TextAreaField, TextField, confirm_2 as confirm, Dialog, toast, Slot, useSlotTabs, Column_2 as Column, DataTable, Filter, useUrlState, useFormat, useT };
}
export { $ui };
declare namespace $users$contracts {
    export { can_15 as can, Password, UserStatus, UserCreate, UserUpdate, UserOut, Delivery, Invite, InvitationOut, UserCreated, UserDeleted, InvitationAccepted, SignedIn, SignInFailed, Users, Invitations, PersonalData };
}
export { $users$contracts };
declare namespace $vite {
    export { defineHostConfig, defineModuleConfig, VENDORS };
}
export { $vite };
declare interface Access {
    readonly user: User | undefined;
    readonly sessionId: string | undefined;
    readonly tenant: Tenant | undefined;
    readonly requestId: string | undefined;
    readonly signedInAt: Date | undefined;
    readonly isDelegated: boolean;
    can(permission: string): boolean;
    require(permission: string): void;
    requireUser(): User;
    requireTenant(): Tenant;
    at<T>(level: Level, platformPermission: string, work: () => PromiseLike<T>): Promise<T>;
    holds(grants: Partial<GrantSet>): boolean;
}
declare const Access: Contract<Access>;
declare function acrossTenants<T>(work: Work<T>): Promise<T>;
declare interface Action {
    label: string;
    href?: string;
    method?: "get" | "post" | "put" | "patch" | "delete";
    data?: Record<string, string | number | boolean | null>;
    onSelect?: () => void;
    confirm?: string;
    icon?: IconName_2;
    danger?: boolean;
    hidden?: boolean;
}
declare function action<R extends Route<"GET" | Write>, P extends Schema = undefined, Q extends Schema = undefined, B extends Schema = undefined, U extends Uses = NoUses, Public extends boolean = false>(definition: Declared<R, P, Q, B, U, Public> & {
    handle(input: Input<R, P, Q, B, U, Public>): Eventually<unknown>;
}): Endpoint;
declare function ActionButton(action: Action & {
    primary?: boolean;
}): ReactNode;
declare type AddedBy<Mixins> = Mixins extends [
    {
        readonly "~added"?: infer Added;
    },
    ...infer Rest
] ? Added & AddedBy<Rest> : unknown;
declare function addressOf(path: string): string;
declare const ADMIN: {
    email: string;
    password: string;
};
declare function afterCommit(callback: Work<unknown>): Promise<void>;
declare function Alert({ tone, title, children, }: {
    tone?: Tone;
    title: string;
    children?: ReactNode;
}): ReactNode;
declare function allOf<M extends TableModel>(...parts: Specification<M>[]): Specification<M>;
declare function anyOf<M extends TableModel>(...parts: Specification<M>[]): Specification<M>;
declare function api<Result = Record<string, unknown>>(page: Page_3, method: string, path: string, data?: unknown): Promise<Result>;
declare interface ApiTokens {
    list(): Promise<TokenOut[]>;
    create(input: TokenCreate): Promise<TokenOut & {
        token: string;
    }>;
    revoke(id: string): Promise<void>;
}
declare const ApiTokens: Contract<ApiTokens>;
declare class App {
    private constructor();
    #private;
    start({ hooks }?: {
        hooks?: boolean | undefined;
    }): Promise<void>;
    callback(): RequestListener;
    listen(): Promise<string>;
    get<Service>(contract: Need<Service>): Service;
    run<T>(work: Using<T | PromiseLike<T>> | (() => T | PromiseLike<T>), options?: RunOptions): Promise<T>;
    stop(): Promise<void>;
}
declare interface AppOptions {
    readonly directory?: string;
    readonly modules?: readonly (string | ModuleDefinition | Package)[];
    readonly provides?: readonly Provider[];
    readonly environment?: Environment;
    readonly signInPath?: string;
    readonly logTo?: DestinationStream;
}
declare const AtLevel: z.ZodObject<{
    level: z.ZodDefault<z.ZodEnum<{
        tenant: "tenant";
        platform: "platform";
    }>>;
}, z.core.$strip>;
declare const Audited: Mixin<Readonly<RowOf<{
    createdAt: Column<Date, true>;
    updatedAt: Column<Date, true>;
    createdBy: Column<string | null, true>;
    updatedBy: Column<string | null, true>;
}>>>;
declare const AuditFilter: z.ZodObject<{
    level: z.ZodDefault<z.ZodEnum<{
        tenant: "tenant";
        platform: "platform";
    }>>;
    kind: z.ZodOptional<z.ZodEnum<{
        change: "change";
        event: "event";
        refusal: "refusal";
    }>>;
    entity: z.ZodOptional<z.ZodString>;
    entityId: z.ZodOptional<z.ZodString>;
    userId: z.ZodOptional<z.ZodString>;
    from: z.ZodOptional<z.ZodString>;
    to: z.ZodOptional<z.ZodString>;
    search: z.ZodOptional<z.ZodString>;
}, z.core.$strip>;
declare type AuditFilter = z.output<typeof AuditFilter>;
declare interface AuditLog {
    page(query: AuditQuery): Promise<Paged<EntryOut>>;
    read(filter: AuditFilter): AsyncIterable<EntryOut>;
}
declare const AuditLog: Contract<AuditLog>;
declare const AuditQuery: z.ZodObject<{
    pageSize: z.ZodDefault<z.ZodInt>;
    sort: z.ZodOptional<z.ZodString>;
    page: z.ZodDefault<z.ZodInt>;
    level: z.ZodDefault<z.ZodEnum<{
        tenant: "tenant";
        platform: "platform";
    }>>;
    kind: z.ZodOptional<z.ZodEnum<{
        change: "change";
        event: "event";
        refusal: "refusal";
    }>>;
    entity: z.ZodOptional<z.ZodString>;
    entityId: z.ZodOptional<z.ZodString>;
    userId: z.ZodOptional<z.ZodString>;
    from: z.ZodOptional<z.ZodString>;
    to: z.ZodOptional<z.ZodString>;
    search: z.ZodOptional<z.ZodString>;
}, z.core.$strip>;
declare type AuditQuery = z.output<typeof AuditQuery>;
declare interface Authenticator {
    authenticate(ctx: Context): Promise<Identity | undefined> | Identity | undefined;
}
declare const Authenticator: Contract<Authenticator>;
declare function back(options?: RedirectOptions): Redirect;
declare function Badge({ tone, children, }: {
    tone?: Tone;
    children: ReactNode;
}): ReactNode;
declare function BarChart(props: BarChartProps): ReactNode;
declare interface BarChartProps {
    label: string;
    bars: readonly {
        label: string;
        value: number;
    }[];
    format?: (value: number) => string;
}
declare function bearerToken(ctx: {
    get(header: string): string;
}): string | undefined;
declare interface BlobStore {
    put(key: string, content: AsyncIterable<Uint8Array>): Promise<void>;
    get(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
    delete(key: string): Promise<void>;
}
declare const BlobStore: Contract<BlobStore>;
declare function browserOptions(): Promise<LaunchOptions>;
declare function Button({ variant, icon, href, download, className, children, ...rest }: ButtonProps): ReactNode;
declare interface ButtonProps extends ComponentProps<"button"> {
    variant?: keyof typeof VARIANTS;
    icon?: IconName_2;
    href?: string;
    download?: boolean;
}
declare interface ByteRange {
    readonly start: number;
    readonly end: number;
}
declare interface Cache_2<Value> {
    get(key: string): Promise<Value>;
    forget(key?: string): Promise<void>;
}
declare interface Caches {
    create<Value>(name: string, load: (key: string) => PromiseLike<Value>): Cache_2<Value>;
}
declare const Caches: Contract<Caches>;
declare const can: {
    readonly modules: "admin.modules";
    readonly view: "admin.view";
};
declare const can_10: {
    readonly delete: "orders.delete";
    readonly edit: "orders.edit";
    readonly view: "orders.view";
    readonly create: "orders.create";
};
declare const can_11: {
    readonly platform: "permissions.platform";
    readonly view: "permissions.view";
    readonly manage: "permissions.manage";
};
declare const can_12: {
    readonly manage: "rate-limiting.manage";
};
declare const can_13: {
    readonly platform: "settings.platform";
    readonly manage: "settings.manage";
};
declare const can_14: {
    readonly view: "tenants.view";
    readonly manage: "tenants.manage";
    readonly viewMembers: "tenants.viewMembers";
    readonly manageMembers: "tenants.manageMembers";
};
declare const can_15: {
    readonly edit: "users.edit";
    readonly view: "users.view";
    readonly create: "users.create";
};
declare const can_2: {
    readonly use: "api-tokens.use";
};
declare const can_3: {
    readonly platform: "audit-logs.platform";
    readonly export: "audit-logs.export";
    readonly view: "audit-logs.view";
};
declare const can_4: {
    readonly platform: "background-jobs.platform";
    readonly view: "background-jobs.view";
    readonly manage: "background-jobs.manage";
};
declare const can_5: {
    readonly changeStock: "catalog.changeStock";
    readonly edit: "catalog.edit";
    readonly view: "catalog.view";
    readonly create: "catalog.create";
};
declare const can_6: {
    readonly platform: "email.platform";
    readonly view: "email.view";
    readonly editTemplates: "email.editTemplates";
};
declare const can_7: {
    readonly manage: "feature-flags.manage";
};
declare const can_8: {
    readonly delete: "file-storage.delete";
    readonly share: "file-storage.share";
    readonly view: "file-storage.view";
    readonly upload: "file-storage.upload";
};
declare const can_9: {
    readonly manage: "oidc.manage";
};
declare function Card({ title, description, actions, className, children }: CardProps): ReactNode;
declare interface CardProps {
    title?: string;
    description?: string;
    actions?: ReactNode;
    className?: string;
    children?: ReactNode;
}
declare type Catalog = Record<string, string>;
declare interface Change {
    readonly entity: string;
    readonly entityId: string;
    readonly action: "created" | "updated" | "deleted" | "restored";
    readonly before: Row | null;
    readonly after: Row | null;
    readonly changed: readonly string[];
    readonly tenantId: string | null;
    readonly userId: string | null;
}
declare type ChangeListener = (changes: readonly Change[]) => unknown;
declare function CheckboxField(props: FieldProps): ReactNode;
declare function CheckboxGroup({ options, ...props }: FieldProps & {
    options: readonly Option_2[];
}): ReactNode;
declare const ClientCreate: z.ZodObject<{
    name: z.ZodString;
    redirectUris: z.ZodDefault<z.ZodArray<z.ZodURL>>;
    logoutUris: z.ZodDefault<z.ZodArray<z.ZodURL>>;
    permissions: z.ZodDefault<z.ZodArray<z.ZodString>>;
    actsAlone: z.ZodDefault<z.ZodBoolean>;
    isPublic: z.ZodDefault<z.ZodBoolean>;
}, z.core.$strip>;
declare type ClientCreate = z.output<typeof ClientCreate>;
declare const ClientInput: z.ZodObject<{
    name: z.ZodString;
    redirectUris: z.ZodDefault<z.ZodArray<z.ZodURL>>;
    logoutUris: z.ZodDefault<z.ZodArray<z.ZodURL>>;
    permissions: z.ZodDefault<z.ZodArray<z.ZodString>>;
    actsAlone: z.ZodDefault<z.ZodBoolean>;
}, z.core.$strip>;
declare type ClientInput = z.output<typeof ClientInput>;
declare const ClientOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    redirectUris: z.ZodArray<z.ZodString>;
    logoutUris: z.ZodArray<z.ZodString>;
    permissions: z.ZodArray<z.ZodString>;
    actsAlone: z.ZodBoolean;
    isPublic: z.ZodBoolean;
}, z.core.$strip>;
declare type ClientOut = z.output<typeof ClientOut>;
declare class Column<Value = unknown, Optional extends boolean = boolean> {
    private constructor();
    readonly "~types": {
        value: Value;
        optional: Optional;
    };
    nullable(): Column<Value | null, true>;
    default(value: Value): Column<Value, true>;
    defaultNow(): Column<Value, true>;
    indexed(): Column<Value, Optional>;
    unique(): Column<Value, Optional>;
    sensitive(): Column<Value, Optional>;
}
declare const column: {
    string: (length?: number) => Column<string, false>;
    text: () => Column<string, false>;
    integer: () => Column<number, false>;
    bigint: () => Column<string, false>;
    decimal: (precision?: number, scale?: number) => Column<string, false>;
    boolean: () => Column<boolean, false>;
    enum: <const Value extends string>(values: readonly Value[]) => Column<Value, false>;
    date: () => Column<string, false>;
    timestamp: () => Column<Date, false>;
    uuid: () => Column<string, false>;
    json: <Value = unknown>() => Column<Value, false>;
    reference: (table: string) => Column<string, false>;
};
declare interface Column_2<Row> {
    key: keyof Row & string;
    label: string;
    sortable?: boolean;
    format?: keyof Format;
    render?(row: Row): ReactNode;
}
declare interface ColumnDefinition {
    readonly type: ColumnType;
    readonly nullable?: boolean;
    readonly default?: unknown;
    readonly defaultsToNow?: boolean;
    readonly indexed?: boolean;
    readonly unique?: boolean;
    readonly sensitive?: boolean;
}
declare type Columns = Record<string, Column>;
declare type ColumnType = {
    readonly kind: "string";
    readonly length: number;
} | {
    readonly kind: "decimal";
    readonly precision: number;
    readonly scale: number;
} | {
    readonly kind: "enum";
    readonly values: readonly string[];
} | {
    readonly kind: "reference";
    readonly table: string;
} | {
    readonly kind: PlainKind;
};
declare interface Command {
    readonly summary: string;
    readonly options: z.ZodObject;
    readonly uses?: Uses;
    handle(input: Record<string, unknown>): Promise<string>;
}
declare function command<Options extends z.ZodObject, U extends Uses = NoUses>(definition: {
    readonly summary: string;
    readonly options: Options;
    readonly uses?: U;
    handle(input: {
        options: z.output<Options>;
    } & Services<U>): Promise<string>;
}): Command;
declare function compose<Base extends TableClass, Mixins extends Mixin[]>(base: Base, ...mixins: Mixins): Extended<Base, AddedBy<Mixins>>;
declare interface Config {
    readonly appName: string;
    readonly multiTenant: boolean;
    readonly runsJobs: boolean;
    readonly dataDir: string;
    readonly publicUrl: string;
    read<Schema extends z.ZodObject>(schema: Schema): z.output<Schema>;
}
declare const Config: Contract<Config>;
declare function confirm_2(question: Question): Promise<boolean>;
declare class ConflictError extends DomainError {
    constructor(key?: MessageKey, details?: ErrorDetails);
}
declare type ConstraintCode = "duplicate" | "in_use" | "missing_reference" | "required" | "invalid";
declare class ConstraintError extends DbError {
    readonly code: ConstraintCode;
    readonly fields: readonly string[];
    constructor(code: ConstraintCode, fields: readonly string[], message: string, options?: ErrorOptions);
}
declare interface Contract<Service = unknown> extends Need<Service> {
    readonly mode: "required";
    readonly many: boolean;
}
declare function CopyField({ label, value }: {
    label: string;
    value: string;
}): ReactNode;
declare function covers(grants: readonly string[], name: string): boolean;
declare function createApp(options?: AppOptions): Promise<App>;
declare function currentDatabase(): Database;
declare function currentKnex(schema?: string): Knex;
declare function currentTenantId(): string | undefined;
declare function currentUserId(): string | undefined;
declare interface CursorPage<T> {
    items: T[];
    nextCursor: string | null;
}
declare function cursorPaged<Item extends z.ZodType>(item: Item): z.ZodType<{
    items: z.output<Item>[];
    nextCursor: string | null;
}>;
declare const CursorQuery: z.ZodObject<{
    pageSize: z.ZodDefault<z.ZodInt>;
    sort: z.ZodOptional<z.ZodString>;
    search: z.ZodOptional<z.ZodString>;
    cursor: z.ZodOptional<z.ZodString>;
}, z.core.$strip>;
declare type CursorQuery = z.output<typeof CursorQuery>;
declare interface CursorRequest extends ListRequest {
    readonly cursor?: string;
}
declare const DASHBOARD_CARDS = "dashboard.cards";
declare class Database {
    #private;
    constructor(options: DatabaseOptions);
    run<T>(work: Work<T>): Promise<T>;
    urlOf(schema?: string): string;
    knex(schema?: string): Knex;
    query(text: string, values?: readonly unknown[], schema?: string): Promise<Result>;
    postpone(text: string, values?: readonly unknown[], schema?: string): Promise<void>;
    onChange(listener: ChangeListener): () => void;
    requireConfinedRole(): Promise<void>;
    close(): Promise<void>;
}
declare interface DatabaseOptions {
    readonly url: string;
    readonly poolSize?: number;
    readonly schemaUrls?: Readonly<Record<string, string>>;
    readonly onError?: (error: unknown) => void;
}
declare class DatabaseUnavailableError extends DbError {
    constructor(cause: Error);
}
declare function DataTable<Row extends object>(props: DataTableProps<Row>): ReactNode;
declare interface DataTableProps<Row> {
    rows: Paged<Row> | readonly Row[] | undefined;
    columns: readonly Column_2<NoInfer<Row>>[];
    empty: string;
    searchable?: boolean;
    filters?: ReactNode;
    rowHref?(row: Row): string | false;
    rowActions?(row: Row): readonly Action[];
}
declare function DateField(props: FieldProps): ReactNode;
declare function DateTimeField(props: FieldProps): ReactNode;
declare class DbError extends Error {
    readonly code: string;
    constructor(code: string, message: string, options?: ErrorOptions);
}
declare function DecimalField(props: FieldProps): ReactNode;
declare interface Declared<R, P, Q, B, U, Public> extends Omit<Gate, "public"> {
    readonly route: R;
    readonly prefix?: string;
    readonly public?: Public;
    readonly params?: P;
    readonly query?: Q;
    readonly body?: B;
    readonly bodyLimit?: number;
    readonly rateLimit?: RateLimit;
    readonly uses?: U;
}
declare const DEFAULT_TENANT = "default";
declare type Defaults = Settings & Flags;
declare const Defaults: Contract<Defaults>;
declare function defineContract<Service>(name: string, { many }?: {
    many?: boolean | undefined;
}): Contract<Service>;
declare function defineEvent<Payload>(name: string, schema: z.ZodType<Payload>): EventType<Payload>;
declare function defineFlag(flag: Omit<Flag, "default"> & {
    readonly default?: boolean;
}): Flag;
declare function defineHostConfig(directory: string): UserConfig;
declare function defineJob<Payload>(name: string, schema: z.ZodType<Payload>, options?: JobOptions): JobType<Payload>;
declare function defineMixin<C extends Columns>(rules: MixinRules<C>): Mixin<Readonly<RowOf<C>>>;
declare function defineModule(definition: ModuleDefinition): ModuleDefinition;
declare function defineModuleConfig(directory: string): UserConfig;
declare function definePermissions<const Module extends string, const Action extends string>(module: Module, actions: readonly Action[], { platform }?: {
    readonly platform?: readonly NoInfer<Action>[];
}): {
    readonly [A in Action]: `${Module}.${A}`;
};
declare function defineRateLimit(policy: RateLimit): RateLimit;
declare function defineSetting<const T extends Described & Typed>(setting: T): Setting<ValueOf<T>>;
declare function defineTable<Own extends Columns>(schema: string, name: string, columns: Own, options?: TableOptions<(keyof Own & string) | "id" | MixinField>): TableClass<Own>;
declare const Delivery: z.ZodObject<{
    link: z.ZodOptional<z.ZodString>;
}, z.core.$strip>;
declare type Delivery = z.output<typeof Delivery>;
declare type Dependencies = Readonly<Record<string, string>>;
declare interface Described {
    readonly key: string;
    readonly label: MessageKey;
    readonly description?: MessageKey;
    readonly group?: MessageKey;
    readonly scope: "application" | "tenant" | "user";
}
declare function Details({ items, }: {
    items: readonly (readonly [
        label: string,
        value: ReactNode
    ])[];
}): ReactNode;
declare function Dialog({ open, onClose, title, description, place, role, children, }: DialogProps): ReactNode;
declare interface DialogProps {
    open: boolean;
    onClose(): void;
    title: string;
    description?: string;
    place?: keyof typeof PLACES;
    role?: "dialog" | "alertdialog";
    children: ReactNode;
}
declare const DOCUMENT_PATH = "/openapi.json";
declare class DomainError extends Error {
    readonly status: number;
    readonly key: MessageKey;
    readonly code: string;
    readonly details: ErrorDetails;
    constructor(status: number, key: MessageKey, details?: ErrorDetails);
}
declare function EmptyState({ title, children, }: {
    title: string;
    children?: ReactNode;
}): ReactNode;
declare interface Endpoint<Props = unknown> extends Declared<string, Schema, Schema, Schema, Uses, boolean> {
    readonly kind: "api" | "view" | "action";
    readonly returns?: z.ZodType;
    readonly status?: number;
    readonly summary?: string;
    readonly version?: number | readonly number[];
    readonly produces?: string;
    readonly streams?: z.ZodType;
    readonly page?: string;
    readonly layout?: LayoutChoice;
    readonly props?: Props;
    handle?(input: Record<string, unknown>): unknown;
}
declare function endpoint<R extends Route<"GET" | Write>, P extends Schema = undefined, Q extends Schema = undefined, B extends Schema = undefined, Returns extends Schema = undefined, U extends Uses = NoUses, Public extends boolean = false>(definition: Declared<R, P, Q, B, U, Public> & {
    readonly returns?: Returns;
    readonly status?: number;
    readonly summary?: string;
    readonly version?: number | readonly number[];
    readonly produces?: string;
    readonly streams?: z.ZodType;
    handle(input: Input<R, P, Q, B, U, Public>): Eventually<NoInfer<Parsed<Returns, unknown>>>;
}): Endpoint;
declare const EntryOut: z.ZodObject<{
    id: z.ZodString;
    at: z.ZodDate;
    kind: z.ZodEnum<{
        change: "change";
        event: "event";
        refusal: "refusal";
    }>;
    action: z.ZodString;
    entity: z.ZodNullable<z.ZodString>;
    entityId: z.ZodNullable<z.ZodString>;
    userId: z.ZodNullable<z.ZodString>;
    userName: z.ZodNullable<z.ZodString>;
    requestId: z.ZodNullable<z.ZodString>;
    before: z.ZodNullable<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
    after: z.ZodNullable<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
}, z.core.$strip>;
declare type EntryOut = z.output<typeof EntryOut>;
declare type Environment = Readonly<Record<string, string | undefined>>;
declare interface ErrorDetails {
    readonly values?: MessageValues;
    readonly field?: string;
    readonly code?: string;
}
declare interface Events {
    publish<Payload>(event: EventType<Payload>, payload: NoInfer<Payload>): Promise<void>;
}
declare const Events: Contract<Events>;
declare interface EventType<Payload = unknown> {
    readonly name: string;
    readonly schema: z.ZodType<Payload>;
}
declare type Eventually<T> = T | PromiseLike<T>;
declare function every<Service>(contract: Contract<Service>): Need<Service[]>;
declare function expectAccessible(page: Page_3): Promise<void>;
declare type Extended<Base extends TableClass, Added> = TableClass<Base["~types"]["own"], Base["~types"]["added"] & Added>;
declare interface Field<Value> {
    readonly value: Value;
    readonly error?: string;
    set(value: Value, error?: string): void;
    readonly control: {
        id: string;
        name: string;
        disabled?: boolean;
        "aria-invalid": boolean;
        "aria-describedby": string;
        onBlur(event: FocusEvent_2): void;
    };
}
declare const field: {
    string: (maxLength?: number) => z.ZodString;
    text: (maxLength?: number) => z.ZodString;
    email: (maxLength?: number) => z.ZodString;
    integer: () => z.ZodInt32;
    bigint: () => z.ZodPreprocess<z.ZodString, unknown>;
    decimal: (precision?: number, scale?: number, { signed }?: {
        signed?: boolean | undefined;
    }) => z.ZodPreprocess<z.ZodString, unknown>;
    date: () => z.ZodString;
    timestamp: () => z.ZodPreprocess<z.ZodDate, unknown>;
    id: () => z.ZodGUID;
    json: () => z.ZodUnknown & z.ZodType<{}, unknown, z.core.$ZodTypeInternals<{}, unknown>>;
};
declare interface FieldProps {
    name: string;
    label: string;
    hint?: string;
    optional?: boolean;
    disabled?: boolean;
}
declare function FileDrop({ onFiles, children, ...input }: FileDropProps): ReactNode;
declare interface FileDropProps extends Omit<ComponentProps<"input">, "children"> {
    onFiles(files: File[]): void;
    children?: ReactNode;
}
declare function FileField({ accept, ...props }: FieldProps & {
    accept?: string;
}): ReactNode;
declare const FileName: z.ZodString;
declare const FileOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    type: z.ZodString;
    size: z.ZodNumber;
    folderId: z.ZodNullable<z.ZodString>;
    createdAt: z.ZodDate;
}, z.core.$strip>;
declare type FileOut = z.output<typeof FileOut>;
declare const FileQuery: z.ZodObject<{
    pageSize: z.ZodDefault<z.ZodInt>;
    sort: z.ZodOptional<z.ZodString>;
    search: z.ZodOptional<z.ZodString>;
    page: z.ZodDefault<z.ZodInt>;
    folderId: z.ZodOptional<z.ZodGUID>;
    trash: z.ZodDefault<z.ZodBoolean>;
}, z.core.$strip>;
declare type FileQuery = z.output<typeof FileQuery>;
declare interface Files {
    page(query: FileQuery): Promise<Paged<FileOut>>;
    get(id: string): Promise<FileOut>;
    save(file: {
        name: string;
        folderId?: string;
        content: AsyncIterable<Uint8Array>;
    }): Promise<FileOut>;
    read(id: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
    update(id: string, changes: FileUpdate): Promise<FileOut>;
    trash(id: string): Promise<void>;
    restore(id: string): Promise<void>;
    purge(id: string): Promise<void>;
    link(id: string, seconds: number): Promise<string>;
}
declare const Files: Contract<Files>;
declare const FileUpdate: z.ZodObject<{
    name: z.ZodOptional<z.ZodString>;
    folderId: z.ZodOptional<z.ZodNullable<z.ZodGUID>>;
}, z.core.$strip>;
declare type FileUpdate = z.output<typeof FileUpdate>;
declare function Filter({ name, label, options, }: {
    name: string;
    label: string;
    options?: readonly Option_2[];
}): ReactNode;
declare interface Fixtures {
    expectedErrors: RegExp[];
    tenant: string | undefined;
    admin: Page_3;
    newVisitor: () => Promise<Page_3>;
    userWith: (permissions: string[]) => Promise<Page_3>;
}
declare interface Flag {
    readonly key: string;
    readonly label: MessageKey;
    readonly default: boolean;
}
declare interface FlagControl {
    list(): Promise<FlagOut[]>;
    set(flag: string, override: OverrideInput): Promise<void>;
    remove(flag: string, override: OverrideKey): Promise<void>;
}
declare const FlagControl: Contract<FlagControl>;
declare const FlagOut: z.ZodObject<{
    key: z.ZodString;
    label: z.ZodString;
    default: z.ZodBoolean;
    overrides: z.ZodArray<z.ZodObject<{
        target: z.ZodEnum<{
            tenant: "tenant";
            user: "user";
            role: "role";
            global: "global";
        }>;
        targetId: z.ZodOptional<z.ZodNullable<z.ZodString>>;
        percentage: z.ZodInt;
    }, z.core.$strip>>;
}, z.core.$strip>;
declare type FlagOut = z.output<typeof FlagOut>;
declare interface Flags {
    isOn(flag: Flag): Promise<boolean>;
}
declare const Flags: Contract<Flags>;
declare function FlashedSecret({ name, label, title, }: {
    name: string;
    label: string;
    title: string;
}): ReactNode;
declare const FolderCreate: z.ZodObject<{
    name: z.ZodString;
    parentId: z.ZodOptional<z.ZodNullable<z.ZodGUID>>;
}, z.core.$strip>;
declare const FolderOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    parentId: z.ZodNullable<z.ZodString>;
}, z.core.$strip>;
declare type FolderOut = z.output<typeof FolderOut>;
declare class ForbiddenError extends DomainError {
    constructor(key?: MessageKey, details?: ErrorDetails);
}
declare function Form<Data extends object>(props: FormProps<Data>): ReactNode;
declare interface Format {
    number(value: Maybe<number | string>, options?: Intl.NumberFormatOptions): string;
    date(value: Maybe<string>): string;
    dateTime(value: Maybe<string>): string;
}
declare function FormDialog<Data extends object>({ label, icon, primary, ...form }: FormDialogProps<Data>): ReactNode;
declare type FormDialogProps<Data extends object> = ComponentProps<typeof Form<Data>> & {
    label: string;
    icon?: IconName_2;
    primary?: boolean;
};
declare interface FormProps<Data> {
    action: string;
    method?: "post" | "put" | "patch" | "delete";
    initial: Data;
    submitLabel?: string;
    danger?: boolean;
    cancelHref?: string;
    errorBag?: string;
    checkFields?: boolean;
    onSuccess?(): void;
    children?: ReactNode | ((values: Data) => ReactNode);
}
declare interface Gate {
    readonly permission?: string;
    readonly public?: boolean;
    readonly anyUser?: boolean;
    readonly flag?: Flag;
}
declare interface Grants {
    of(userId: string, tenantId: string | undefined): Promise<GrantSet> | GrantSet;
    anywhere?(userId: string): Promise<readonly string[]>;
}
declare const Grants: Contract<Grants>;
declare interface GrantSet {
    readonly tenant: readonly string[];
    readonly platform: readonly string[];
}
declare function handleJob<Payload, U extends Uses>(job: JobType<Payload>, uses: U, handle: (payload: Payload, services: Services<U>, context: JobContext) => unknown, schedule?: Schedule): JobHandler;
declare function hashToken(token: string): string;
declare type Headers_2 = Readonly<Record<string, string>>;
declare interface Health {
    check(): Promise<HealthResult[]>;
}
declare const Health: Contract<Health>;
declare interface HealthResult {
    readonly module: string;
    readonly name: string;
    readonly healthy: boolean;
}
declare function holdLock(name: string, schema?: string): Promise<void>;
declare type HttpContext = Context;
declare function Icon({ name, className }: {
    name: IconName_2;
    className?: string;
}): ReactNode;
declare type IconName = "box" | "building" | "calendar" | "cart" | "chart" | "clock" | "file" | "flag" | "folder" | "gauge" | "history" | "home" | "key" | "language" | "list" | "mail" | "settings" | "shield" | "signOut" | "tag" | "user" | "users";
declare type IconName_2 = keyof typeof ICONS;
declare const ICONS: {
    back: LucideIcon;
    box: LucideIcon;
    building: LucideIcon;
    calendar: LucideIcon;
    cart: LucideIcon;
    chart: LucideIcon;
    check: LucideIcon;
    clock: LucideIcon;
    close: LucideIcon;
    copy: LucideIcon;
    down: LucideIcon;
    file: LucideIcon;
    flag: LucideIcon;
    folder: LucideIcon;
    gauge: LucideIcon;
    history: LucideIcon;
    home: LucideIcon;
    inbox: LucideIcon;
    key: LucideIcon;
    language: LucideIcon;
    list: LucideIcon;
    mail: LucideIcon;
    menu: LucideIcon;
    more: LucideIcon;
    next: LucideIcon;
    plus: LucideIcon;
    previous: LucideIcon;
    search: LucideIcon;
    settings: LucideIcon;
    shield: LucideIcon;
    signOut: LucideIcon;
    tag: LucideIcon;
    theme: LucideIcon;
    up: LucideIcon;
    upload: LucideIcon;
    user: LucideIcon;
    users: LucideIcon;
};
declare interface Identity {
    readonly user: User;
    readonly sessionId?: string;
    readonly signedInAt?: Date;
    readonly limitedTo?: readonly string[];
    readonly onlyTenantId?: string;
    readonly tenant?: Tenant;
    readonly grants?: GrantSet;
}
declare function independently<T>(work: Work<T>): Promise<T>;
declare type Input<R, P, Q, B, U extends Uses, Public> = Services<U> & {
    readonly params: Parsed<P, Record<ParamNames<R>, string>>;
    readonly query: Parsed<Q>;
    readonly body: Parsed<B>;
    readonly user: Public extends true ? User | undefined : User;
    readonly t: Translate;
    readonly ctx: HttpContext;
};
declare function IntegerField(props: FieldProps): ReactNode;
declare class InvalidError extends DomainError {
    constructor(key?: MessageKey, details?: ErrorDetails);
}
declare interface Inventory {
    check(lines: readonly StockLine[]): Promise<boolean>;
    reserve(lines: readonly StockLine[]): Promise<void>;
    release(lines: readonly StockLine[]): Promise<void>;
}
declare const Inventory: Contract<Inventory>;
declare const InvitationAccepted: EventType<{
    userId: string;
    tenantId?: string | undefined;
}>;
declare const InvitationOut: z.ZodObject<{
    id: z.ZodString;
    email: z.ZodString;
    expiresAt: z.ZodDate;
}, z.core.$strip>;
declare type InvitationOut = z.output<typeof InvitationOut>;
declare interface Invitations {
    invite(email: string, tenant?: {
        id: string;
        name: string;
    }): Promise<Delivery>;
    pending(tenantId?: string): Promise<InvitationOut[]>;
    revoke(id: string, tenantId?: string): Promise<void>;
}
declare const Invitations: Contract<Invitations>;
declare const Invite: z.ZodObject<{
    email: z.ZodString;
}, z.core.$strip>;
declare interface JobContext {
    readonly signal: AbortSignal;
    readonly isLastAttempt: boolean;
    progress(percent: number): Promise<void>;
}
declare interface JobControl {
    page(query: JobQuery): Promise<Paged<JobOut>>;
    get(level: Level, id: string): Promise<JobOut>;
    retry(level: Level, id: string): Promise<void>;
    cancel(level: Level, id: string): Promise<void>;
    schedules(): Promise<ScheduleOut[]>;
    runSchedule(name: string): Promise<void>;
}
declare const JobControl: Contract<JobControl>;
declare interface JobHandler {
    readonly job: JobType;
    readonly uses: Uses;
    readonly schedule?: Schedule;
    handle(payload: unknown, services: Record<string, unknown>, context: JobContext): unknown;
}
declare interface JobOptions {
    readonly retries?: number;
    readonly backoffSeconds?: number;
    readonly timeoutSeconds?: number;
}
declare interface JobOrigin {
    readonly tenantId?: string;
    readonly userId?: string;
    readonly limitedTo?: readonly string[];
    readonly language?: string;
}
declare const JobOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    state: z.ZodEnum<{
        created: "created";
        active: "active";
        retry: "retry";
        completed: "completed";
        failed: "failed";
        cancelled: "cancelled";
    }>;
    attempts: z.ZodInt;
    progress: z.ZodNullable<z.ZodNumber>;
    error: z.ZodNullable<z.ZodString>;
    createdAt: z.ZodDate;
}, z.core.$strip>;
declare type JobOut = z.output<typeof JobOut>;
declare const JobQuery: z.ZodObject<{
    pageSize: z.ZodDefault<z.ZodInt>;
    sort: z.ZodOptional<z.ZodString>;
    search: z.ZodOptional<z.ZodString>;
    page: z.ZodDefault<z.ZodInt>;
    state: z.ZodOptional<z.ZodEnum<{
        created: "created";
        active: "active";
        retry: "retry";
        completed: "completed";
        failed: "failed";
        cancelled: "cancelled";
    }>>;
    level: z.ZodDefault<z.ZodEnum<{
        tenant: "tenant";
        platform: "platform";
    }>>;
}, z.core.$strip>;
declare type JobQuery = z.output<typeof JobQuery>;
declare interface JobRunner {
    readonly handlers: readonly Pick<JobHandler, "job" | "schedule">[];
    prepare(job: JobType, payload: unknown): JobOrigin;
    run(job: {
        name: string;
        payload: unknown;
        origin: JobOrigin;
    }, context: JobContext, finish?: () => Promise<void>): Promise<void>;
}
declare const JobRunner: Contract<JobRunner>;
declare interface Jobs {
    enqueue<Payload>(job: JobType<Payload>, payload: NoInfer<Payload>, options?: {
        readonly runAt?: Date;
    }): Promise<string>;
}
declare const Jobs: Contract<Jobs>;
declare const JobState: z.ZodEnum<{
    created: "created";
    active: "active";
    retry: "retry";
    completed: "completed";
    failed: "failed";
    cancelled: "cancelled";
}>;
declare type JobState = z.output<typeof JobState>;
declare interface JobType<Payload = unknown> extends Required<JobOptions> {
    readonly name: string;
    readonly schema: z.ZodType<Payload>;
}
declare type Json<Value> = Value extends Date ? string : Value extends object ? {
    [Key in keyof Value]: Json<Value[Key]>;
} : Value;
declare function JsonField(props: FieldProps): ReactNode;
declare const Kind: z.ZodEnum<{
    change: "change";
    event: "event";
    refusal: "refusal";
}>;
declare type Kind = z.output<typeof Kind>;
declare interface KoaContext {
    readonly req: IncomingMessage;
    readonly res: ServerResponse;
    respond?: boolean | undefined;
}
declare interface LanguageChoice {
    of(ctx: Context, user: User | undefined): Promise<string | undefined> | string | undefined;
}
declare const LanguageChoice: Contract<LanguageChoice>;
declare interface Languages {
    of(userId: string): Promise<string | undefined>;
    choose(userId: string, language: string | null): Promise<void>;
}
declare const Languages: Contract<Languages>;
declare type Layout = "app" | "admin" | "public";
declare type LayoutChoice = Layout | ((caller: {
    user: User | undefined;
}) => Layout);
declare type Lazy<Value> = () => Value | PromiseLike<Value>;
declare const Level: z.ZodEnum<{
    tenant: "tenant";
    platform: "platform";
}>;
declare type Level = z.output<typeof Level>;
declare function LevelSwitch({ permission }: {
    permission: PermissionName_2;
}): ReactNode;
declare function Link({ href, ...rest }: InertiaLinkProps & {
    href?: string;
}): ReactNode;
declare function ListField(props: FieldProps): ReactNode;
declare const ListQuery: z.ZodObject<{
    pageSize: z.ZodDefault<z.ZodInt>;
    sort: z.ZodOptional<z.ZodString>;
    search: z.ZodOptional<z.ZodString>;
    page: z.ZodDefault<z.ZodInt>;
}, z.core.$strip>;
declare type ListQuery = z.output<typeof ListQuery>;
declare interface ListRequest {
    readonly pageSize?: number;
    readonly sort?: string;
    readonly search?: string;
    readonly deleted?: "only" | "include";
}
declare interface LoadedModule {
    readonly name: string;
    readonly version: string;
    readonly definition: ModuleDefinition;
    readonly file: string;
    readonly directory?: string;
    readonly package?: Package;
    readonly endpoints: readonly {
        name: string;
        endpoint: Endpoint;
        file: string;
    }[];
    readonly tables: readonly {
        table: Table;
        model: typeof TableModel;
        related: string[];
        file: string;
    }[];
    readonly catalogs: ReadonlyMap<string, Catalog>;
    readonly pages: readonly string[];
    readonly slots: readonly string[];
}
declare function localPath(address: string | undefined, fallback?: string): string;
declare type Logger = Pick<Logger_2, "debug" | "info" | "warn" | "error" | "child">;
declare const Logger: Contract<Logger>;
declare interface Mail {
    readonly to: string;
    readonly template: string;
    readonly data: Readonly<Record<string, unknown>>;
    readonly language?: string;
}
declare interface MailDescription {
    readonly sample: Readonly<Record<string, unknown>>;
    readonly secret?: boolean;
}
declare interface Mailer {
    readonly reachesPeople: boolean;
    send(mail: Mail): Promise<void>;
}
declare const Mailer: Contract<Mailer>;
declare interface MailHistory {
    page(level: Level, query: ListQuery): Promise<Paged<MessageOut>>;
    get(level: Level, id: string): Promise<MessageDetail>;
}
declare const MailHistory: Contract<MailHistory>;
declare interface MailTemplate extends MailDescription {
    readonly name: string;
    readonly languages: ReadonlyMap<string, {
        readonly subject: string;
        readonly body: string;
    }>;
}
declare type Maybe<Value> = Value | null | undefined;
declare const MemberOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    email: z.ZodString;
}, z.core.$strip>;
declare type MemberOut = z.output<typeof MemberOut>;
declare const MemberRemoved: EventType<{
    userId: string;
}>;
declare interface Members {
    page(query: ListQuery): Promise<Paged<MemberOut>>;
    has(userId: string): Promise<boolean>;
    add(userId: string): Promise<void>;
    remove(userId: string): Promise<void>;
}
declare const Members: Contract<Members>;
declare interface MenuEntry extends Gate {
    readonly section: MenuSection;
    readonly label: MessageKey;
    readonly href: string;
    readonly icon?: IconName;
    readonly order?: number;
    readonly group?: MessageKey;
    readonly method?: "post";
    readonly shownIf?: Using<boolean | Promise<boolean>>;
}
declare interface MenuLink {
    readonly label: string;
    readonly href: string;
    readonly icon?: IconName;
    readonly group?: string;
    readonly method?: "post";
}
declare type Menus = Record<MenuSection, MenuLink[]>;
declare type MenuSection = "navbar" | "userDropdown" | "adminSidebar" | "appSidebar";
declare interface MergeOptions {
    readonly at?: string;
    readonly matchOn?: string;
}
declare const MessageDetail: z.ZodObject<{
    id: z.ZodString;
    to: z.ZodString;
    subject: z.ZodString;
    template: z.ZodString;
    status: z.ZodEnum<{
        queued: "queued";
        failed: "failed";
        sent: "sent";
        kept: "kept";
    }>;
    error: z.ZodNullable<z.ZodString>;
    createdAt: z.ZodDate;
    html: z.ZodNullable<z.ZodString>;
    text: z.ZodNullable<z.ZodString>;
}, z.core.$strip>;
declare type MessageDetail = z.output<typeof MessageDetail>;
declare type MessageKey = Paths<Mortise.Messages>;
declare const MessageOut: z.ZodObject<{
    id: z.ZodString;
    to: z.ZodString;
    subject: z.ZodString;
    template: z.ZodString;
    status: z.ZodEnum<{
        queued: "queued";
        failed: "failed";
        sent: "sent";
        kept: "kept";
    }>;
    error: z.ZodNullable<z.ZodString>;
    createdAt: z.ZodDate;
}, z.core.$strip>;
declare type MessageOut = z.output<typeof MessageOut>;
declare const MessageStatus: z.ZodEnum<{
    queued: "queued";
    failed: "failed";
    sent: "sent";
    kept: "kept";
}>;
declare type MessageStatus = z.output<typeof MessageStatus>;
declare type MessageValues = Readonly<Record<string, unknown>>;
declare interface MigrationStatus {
    readonly module: string;
    readonly applied: readonly string[];
    readonly pending: readonly string[];
}
declare interface Mixin<Added = unknown> {
    <Base extends TableClass>(base: Base): Extended<Base, Added>;
    readonly "~added"?: Added;
}
declare interface MixinContext {
    readonly table: string;
    readonly operation: "select" | "insert" | "update" | "delete";
    readonly options: QueryOptions;
    readonly given: Row;
    ref(field: string): string;
    sql(text: string, bindings?: readonly Knex.RawBinding[]): Knex.Raw;
}
declare type MixinField = "createdAt" | "updatedAt" | "createdBy" | "updatedBy" | "deletedAt";
declare interface MixinRules<C extends Columns = Columns> {
    readonly name: string;
    readonly columns: C;
    readonly recordsChanges?: boolean;
    filter?(context: MixinContext): Knex.Raw | undefined;
    onInsert?(context: MixinContext): Stamps<C> | undefined;
    onUpdate?(context: MixinContext): Stamps<C> | undefined;
    onDelete?(context: MixinContext): Stamps<C> | undefined;
}
declare type ModelClass<M> = {
    new (): M;
    readonly table: Table;
    query(): unknown;
};
declare interface ModuleAssets {
    readonly entry?: string;
    readonly styles: readonly string[];
    readonly catalog: string;
}
declare interface ModuleDefinition {
    readonly name: string;
    readonly version?: string;
    readonly routePrefix?: string;
    readonly viewPrefix?: string;
    readonly order?: number;
    readonly apiVersions?: Readonly<Record<number, VersionPlan>>;
    readonly permissions?: PermissionSet;
    readonly provides?: readonly Provider[];
    readonly publishes?: readonly EventType[];
    readonly subscribers?: readonly Subscriber[];
    readonly jobs?: readonly JobHandler[];
    readonly rateLimits?: readonly RateLimit[];
    readonly mails?: Readonly<Record<string, MailDescription>>;
    readonly menu?: readonly MenuEntry[];
    readonly slots?: readonly SlotContribution[];
    readonly settings?: readonly Setting[];
    readonly flags?: readonly Flag[];
    readonly middleware?: readonly Using<Middleware>[];
    readonly router?: RawRoutes;
    readonly endpoints?: readonly Endpoint[];
    readonly healthChecks?: Readonly<Record<string, Using>>;
    readonly seeders?: readonly Using[];
    readonly commands?: Readonly<Record<string, Command>>;
    readonly onStart?: Using;
    readonly onStop?: Using;
}
declare interface ModuleInfo {
    readonly name: string;
    readonly version: string;
    readonly dependsOn: readonly string[];
    readonly permissions: readonly Permission[];
    readonly routes: readonly {
        method: string;
        path: string;
        access: string;
    }[];
}
declare interface Mortise_2<Request = IncomingMessage> extends Pick<App, "get" | "run" | "stop"> {
    handler(request: IncomingMessage, response: ServerResponse, next: () => void): void;
    middleware(ctx: KoaContext, next: () => Promise<unknown>): Promise<unknown>;
    runFor<T>(request: Request, work: () => T | PromiseLike<T>): Promise<T>;
}
declare interface MountOptions<Request> extends AppOptions {
    identify?(request: Request): Promise<Principal | undefined> | Principal | undefined;
    readonly ui?: string;
}
declare const MultiTenant: Mixin<Readonly<RowOf<{
    tenantId: Column<string, false>;
}>>>;
declare interface Need<Service = unknown> {
    readonly name: string;
    readonly mode: "required" | "optional" | "every";
    readonly "~service"?: Service;
}
declare type NewRowOf<C extends Columns> = Pick<RowOf<C>, RequiredKeys<C>> & Partial<RowOf<C>>;
declare function newToken(): string;
declare function not<M extends TableModel>(part: Specification<M>): Specification<M>;
declare class NotFoundError extends DomainError {
    constructor(key?: MessageKey, details?: ErrorDetails);
}
declare type NoUses = Record<never, Need>;
declare interface Observer {
    readonly onChanges?: (changes: readonly Change[]) => unknown;
    readonly onEvent?: (name: string, payload: unknown) => unknown;
    readonly onRefusal?: (refusal: {
        method: string;
        path: string;
        code: string;
    }) => unknown;
}
declare const Observer: Contract<Observer>;
declare interface OidcClients {
    list(): Promise<ClientOut[]>;
    get(id: string): Promise<ClientOut>;
    create(input: ClientCreate): Promise<ClientOut & {
        secret?: string;
    }>;
    update(id: string, input: ClientInput): Promise<ClientOut>;
    renewSecret(id: string): Promise<string>;
    delete(id: string): Promise<void>;
}
declare const OidcClients: Contract<OidcClients>;
declare type OpenApiDocument = Readonly<Record<string, unknown>>;
declare interface OpenFeatureProvider {
    readonly metadata: {
        readonly name: string;
    };
    readonly runsOn: "server";
    resolveBooleanEvaluation: Resolve;
    resolveStringEvaluation: Resolve;
    resolveNumberEvaluation: Resolve;
    resolveObjectEvaluation: Resolve;
}
declare const OpenFeatureProvider: Contract<OpenFeatureProvider>;
declare interface Option_2 {
    value: string;
    label: string;
    disabled?: boolean;
}
declare function optional<Service>(contract: Contract<Service>): Need<Service> & {
    readonly mode: "optional";
};
declare const OrderCounts: z.ZodArray<z.ZodObject<{
    status: z.ZodEnum<{
        pending: "pending";
        cancelled: "cancelled";
        paid: "paid";
        shipped: "shipped";
    }>;
    count: z.ZodInt;
}, z.core.$strip>>;
declare type OrderCounts = z.output<typeof OrderCounts>;
declare const OrderCreate: z.ZodObject<{
    customerEmail: z.ZodString;
    total: z.ZodPreprocess<z.ZodString, unknown>;
    status: z.ZodOptional<z.ZodEnum<{
        pending: "pending";
        cancelled: "cancelled";
        paid: "paid";
        shipped: "shipped";
    }>>;
    lines: z.ZodOptional<z.ZodArray<z.ZodObject<{
        productId: z.ZodGUID;
        quantity: z.ZodInt;
    }, z.core.$strip>>>;
}, z.core.$strip>;
declare type OrderCreate = z.output<typeof OrderCreate>;
declare const OrderOut: z.ZodObject<{
    id: z.ZodString;
    customerEmail: z.ZodString;
    total: z.ZodString;
    status: z.ZodEnum<{
        pending: "pending";
        cancelled: "cancelled";
        paid: "paid";
        shipped: "shipped";
    }>;
    version: z.ZodInt;
    lines: z.ZodArray<z.ZodObject<{
        productId: z.ZodGUID;
        quantity: z.ZodInt;
    }, z.core.$strip>>;
}, z.core.$strip>;
declare type OrderOut = z.output<typeof OrderOut>;
declare const OrderPlaced: EventType<{
    orderId: string;
}>;
declare interface Orders {
    page(query: ListQuery): Promise<Paged<OrderOut>>;
    get(id: string): Promise<OrderOut>;
    create(input: OrderCreate): Promise<OrderOut>;
    update(id: string, input: OrderUpdate): Promise<OrderOut>;
    delete(id: string): Promise<void>;
    countByStatus(): Promise<OrderCounts>;
}
declare const Orders: Contract<Orders>;
declare const OrderStatus: z.ZodEnum<{
    pending: "pending";
    cancelled: "cancelled";
    paid: "paid";
    shipped: "shipped";
}>;
declare type OrderStatus = z.output<typeof OrderStatus>;
declare const OrderUpdate: z.ZodObject<{
    customerEmail: z.ZodOptional<z.ZodString>;
    total: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
    status: z.ZodOptional<z.ZodEnum<{
        pending: "pending";
        cancelled: "cancelled";
        paid: "paid";
        shipped: "shipped";
    }>>;
    version: z.ZodOptional<z.ZodInt32>;
}, z.core.$strip>;
declare type OrderUpdate = z.output<typeof OrderUpdate>;
declare const OverrideInput: z.ZodObject<{
    target: z.ZodEnum<{
        tenant: "tenant";
        user: "user";
        role: "role";
        global: "global";
    }>;
    targetId: z.ZodOptional<z.ZodNullable<z.ZodString>>;
    percentage: z.ZodInt;
}, z.core.$strip>;
declare type OverrideInput = z.output<typeof OverrideInput>;
declare const OverrideKey: z.ZodObject<{
    target: z.ZodEnum<{
        tenant: "tenant";
        user: "user";
        role: "role";
        global: "global";
    }>;
    targetId: z.ZodOptional<z.ZodNullable<z.ZodString>>;
}, z.core.$strip>;
declare type OverrideKey = z.output<typeof OverrideKey>;
declare type OwnColumns<M extends TableModel> = M["$columns"];
declare interface Package {
    readonly directory: string;
    readonly name: string;
    readonly version?: string;
    readonly description?: string;
    readonly exports?: Readonly<Record<string, string | {
        readonly default: string;
    }>>;
    readonly dependencies?: Dependencies;
    readonly peerDependencies?: Dependencies;
    readonly devDependencies?: Dependencies;
    readonly mortise?: {
        readonly module: string;
    };
}
declare interface Page<T> {
    items: T[];
    totalCount: number;
    page: number;
    pageSize: number;
}
declare interface Page_2 {
    readonly component: string;
    readonly url: string;
    readonly props: Record<string, unknown>;
    readonly flash?: Record<string, unknown>;
}
declare interface Paged<Item> {
    items: Item[];
    totalCount: number;
    page: number;
    pageSize: number;
}
declare function paged<Item extends z.ZodType>(item: Item): z.ZodType<Paged<z.output<Item>>>;
declare function PageHeader({ title, description, parents, children }: PageHeaderProps): ReactNode;
declare interface PageHeaderProps {
    title: string;
    description?: string;
    parents?: readonly {
        label: string;
        href: string;
    }[];
    children?: ReactNode;
}
declare type PageName = keyof Mortise.Pages;
declare type PageProps<View extends {
    readonly props?: unknown;
}> = Received<NonNullable<View["props"]>>;
declare interface PageRequest extends ListRequest {
    readonly page?: number;
}
declare const pageSize: Setting<number>;
declare type ParamNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}` ? Name | ParamNames<Rest> : Path extends `${string}:${infer Name}` ? Name : never;
declare type Parsed<S, Otherwise = undefined> = S extends z.ZodType ? z.output<S> : Otherwise;
declare const Password: z.ZodString;
declare type Paths<Tree> = {
    [Key in keyof Tree & string]: Tree[Key] extends string ? Singular<Key> : `${Key}.${Paths<Tree[Key]>}`;
}[keyof Tree & string];
declare interface Permission {
    readonly name: string;
    readonly platform: boolean;
}
declare type PermissionName_2 = {
    [Module in keyof Mortise.Permissions]: Mortise.Permissions[Module][keyof Mortise.Permissions[Module] & string];
}[keyof Mortise.Permissions];
declare interface Permissions_2 {
    userCan(userId: string, permission: string): Promise<boolean>;
    roleIdsOf(userId: string): Promise<readonly string[]>;
}
declare const Permissions_2: Contract<Permissions_2>;
declare type PermissionSet = Readonly<Record<string, string>>;
declare interface Persona {
    readonly id?: string;
    readonly tenant?: string;
    readonly permissions?: readonly string[];
    readonly platformPermissions?: readonly string[];
}
declare interface PersonalData {
    readonly name: string;
    export(userId: string): Promise<unknown>;
}
declare const PersonalData: Contract<PersonalData>;
declare const PLACES: {
    centre: string;
    side: string;
};
declare type PlainKind = "text" | "integer" | "bigint" | "boolean" | "date" | "timestamp" | "uuid" | "json";
declare const PLATFORM = "(platform)";
declare type PluralForm = "zero" | "one" | "two" | "few" | "many" | "other";
declare const PolicyOut: z.ZodObject<{
    limit: z.ZodInt;
    seconds: z.ZodInt;
    key: z.ZodString;
    label: z.ZodString;
    by: z.ZodEnum<{
        tenant: "tenant";
        user: "user";
        address: "address";
    }>;
    isTuned: z.ZodBoolean;
}, z.core.$strip>;
declare type PolicyOut = z.output<typeof PolicyOut>;
declare interface Principal {
    readonly user: User;
    readonly permissions?: readonly string[];
    readonly tenant?: Tenant;
}
declare const ProductCreated: EventType<{
    productId: string;
}>;
declare const ProductOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    price: z.ZodString;
    stockQuantity: z.ZodInt;
}, z.core.$strip>;
declare const ProductOutV2: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    price: z.ZodString;
    stockQuantity: z.ZodInt;
    active: z.ZodBoolean;
    version: z.ZodInt;
}, z.core.$strip>;
declare function Progress({ label, percent }: {
    label: string;
    percent: number;
}): ReactNode;
declare class Prop<Value = unknown, Late extends boolean = boolean> {
    private constructor();
    #private;
    readonly "~types": {
        value: Value;
        late: Late;
    };
    always(): Prop<Value, false>;
    optional(): Prop<Value, true>;
    deferred({ group, rescue }?: {
        group?: string | undefined;
        rescue?: boolean | undefined;
    }): Prop<Value, true>;
    append(options?: MergeOptions): Prop<Value, Late>;
    prepend(options?: MergeOptions): Prop<Value, Late>;
    deepMerge(options?: Pick<MergeOptions, "matchOn">): Prop<Value, Late>;
    once(options?: {
        readonly seconds?: number;
    }): Prop<Value, Late>;
    scroll({ pageName, matchOn }?: {
        pageName?: string | undefined;
        matchOn?: string | undefined;
    }): Prop<Value, Late>;
}
declare function prop<Schema extends z.ZodType>(schema: Schema): Prop<z.output<Schema>, false>;
declare interface PropTree {
    readonly [name: string]: z.ZodType | Prop | PropTree;
}
declare type PropValues<Tree> = {
    [Name in keyof Tree]: Tree[Name] extends Prop<infer Value, infer Late> ? Lazy<Value> | (Late extends true ? never : Value) : Tree[Name] extends z.ZodType<infer Value> ? Value | Lazy<Value> : PropValues<Tree[Name]>;
};
declare function provide<Service, U extends Uses>(contract: Contract<Service>, uses: U, create: (services: Services<U>) => NoInfer<Service>, { per }?: {
    readonly per?: Provider["per"];
}): Provider;
declare function provideFrom<Service>(contract: Contract<Service>, source: Contract<NoInfer<Service>>): Provider;
declare interface Provider extends Using {
    readonly contract: Contract;
    readonly per: "app" | "request";
}
declare type QueryOptions = Readonly<Record<string, unknown>>;
declare interface Question {
    message: string;
    label: string;
    danger?: boolean;
}
declare interface RateLimit {
    readonly key: string;
    readonly label: MessageKey;
    readonly by: "address" | "user" | "tenant";
    readonly limit: number;
    readonly seconds: number;
}
declare interface RateLimiter {
    consume(policy: RateLimit, address: string): Promise<number>;
}
declare const RateLimiter: Contract<RateLimiter>;
declare interface RateLimits {
    list(): Promise<PolicyOut[]>;
    tune(key: string, tuning: Tuning | null): Promise<void>;
}
declare const RateLimits: Contract<RateLimits>;
declare interface RawRoutes<U extends Uses = Uses> extends Gate {
    readonly prefix: string;
    readonly uses?: U;
    mount(router: Router, services: Services<U>): void;
}
declare function rawRoutes<U extends Uses = NoUses>(routes: RawRoutes<U>): RawRoutes;
declare type Received<Tree> = {
    [Name in keyof Tree]: Tree[Name] extends Prop<infer Value, infer Late> ? Json<Value> | (Late extends true ? undefined : never) : Tree[Name] extends z.ZodType<infer Value> ? Json<Value> : Received<Tree[Name]>;
};
declare class Redirect {
    readonly location: string | undefined;
    readonly options: RedirectOptions;
    constructor(location: string | undefined, options: RedirectOptions);
}
declare function redirect(location: string, options?: RedirectOptions): Redirect;
declare interface RedirectOptions {
    readonly success?: MessageKey;
    readonly values?: MessageValues;
    readonly flash?: Readonly<Record<string, unknown>>;
    readonly fullVisit?: boolean;
    readonly preserveFragment?: boolean;
}
declare function ReferenceField({ source, ...props }: FieldProps & {
    source: string;
}): ReactNode;
declare interface Registry {
    readonly modules: readonly ModuleInfo[];
    readonly permissions: readonly Permission[];
    readonly settings: readonly Setting[];
    readonly flags: readonly Flag[];
    readonly rateLimits: readonly RateLimit[];
    mailTemplates(): MailTemplate[];
    openApi(): OpenApiDocument;
    menus(): Promise<Menus>;
    slots(): Promise<SlotEntry[]>;
    migrations(): Promise<MigrationStatus[]>;
}
declare const Registry: Contract<Registry>;
declare class Repository<M extends TableModel> {
    #private;
    constructor(model: ModelClass<M>, options?: RepositoryOptions<M>);
    query(...specifications: Specification<M>[]): TableQuery<M>;
    find(id: string): Promise<M | undefined>;
    get(id: string, { lock }?: {
        lock?: boolean | undefined;
    }): Promise<M>;
    list(...specifications: Specification<M>[]): Promise<M[]>;
    count(...specifications: Specification<M>[]): Promise<number>;
    page(request: PageRequest, ...specifications: Specification<M>[]): Promise<Page<M>>;
    cursorPage(request: CursorRequest, ...specifications: Specification<M>[]): Promise<CursorPage<M>>;
    create(values: NewRowOf<OwnColumns<M>>): Promise<M>;
    append(values: NewRowOf<OwnColumns<M>>): Promise<void>;
    update(id: string, values: Partial<RowOf<OwnColumns<M>>> & Versioning): Promise<M>;
    delete(id: string, { version }?: Versioning): Promise<void>;
    restore(id: string): Promise<M>;
}
declare interface RepositoryOptions<M> {
    readonly sortable?: readonly (keyof M & string)[];
    readonly searchable?: readonly (keyof M & string)[];
    readonly notFound?: (id: string) => Error;
}
declare type RequiredKeys<C extends Columns> = {
    [K in keyof C]: C[K]["~types"]["optional"] extends true ? never : K;
}[keyof C];
declare interface Resolution<Value> {
    value: Value;
    reason: string;
}
declare type Resolve = <Value>(key: string, fallback: Value, context: Record<string, unknown>) => Promise<Resolution<Value>>;
declare type Result = pg.QueryResult<Row>;
declare const RoleCreate: z.ZodObject<{
    name: z.ZodString;
    permissions: z.ZodArray<z.ZodString>;
}, z.core.$strip>;
declare type RoleCreate = z.output<typeof RoleCreate>;
declare const RoleOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    permissions: z.ZodArray<z.ZodString>;
    version: z.ZodInt;
}, z.core.$strip>;
declare type RoleOut = z.output<typeof RoleOut>;
declare interface Roles {
    list(level: Level): Promise<RoleOut[]>;
    get(level: Level, id: string): Promise<RoleOut>;
    create(level: Level, input: RoleCreate): Promise<RoleOut>;
    update(level: Level, id: string, input: RoleUpdate): Promise<RoleOut>;
    delete(level: Level, id: string): Promise<void>;
    grantsOf(level: Level, userId: string): Promise<UserGrants>;
    assign(level: Level, userId: string, grants: UserGrants): Promise<void>;
}
declare const Roles: Contract<Roles>;
declare const RoleUpdate: z.ZodObject<{
    name: z.ZodOptional<z.ZodString>;
    permissions: z.ZodOptional<z.ZodArray<z.ZodString>>;
    version: z.ZodOptional<z.ZodInt32>;
}, z.core.$strip>;
declare type RoleUpdate = z.output<typeof RoleUpdate>;
declare type Route<Method extends string> = `${Method} /${string}`;
declare type Row = Record<string, unknown>;
declare class RowNotFoundError extends DbError {
    constructor(table: string);
}
declare type RowOf<C extends Columns> = {
    -readonly [K in keyof C]: C[K]["~types"]["value"];
};
declare function runHost(options: AppOptions): Promise<void>;
declare interface RunOptions {
    readonly user?: User;
    readonly tenantId?: string;
}
declare function savepoint<T>(work: Work<T>): Promise<T>;
declare interface Schedule {
    readonly cron: string;
    readonly timeZone?: string;
}
declare const ScheduleOut: z.ZodObject<{
    name: z.ZodString;
    cron: z.ZodString;
    timeZone: z.ZodString;
    nextRunAt: z.ZodOptional<z.ZodDate>;
}, z.core.$strip>;
declare type ScheduleOut = z.output<typeof ScheduleOut>;
declare type Schema = z.ZodType | undefined;
declare const Scope: z.ZodEnum<{
    tenant: "tenant";
    user: "user";
    application: "application";
}>;
declare type Scope = z.output<typeof Scope>;
declare interface Secrets {
    seal(purpose: string, value: unknown, expiresInSeconds?: number): Promise<string>;
    unseal<Value>(purpose: string, sealed: string): Promise<Value | undefined>;
}
declare const Secrets: Contract<Secrets>;
declare function SelectField({ options, ...props }: FieldProps & {
    options: readonly Option_2[];
}): ReactNode;
declare type ServiceOf<N, Service> = N extends {
    readonly mode: "optional";
} ? Service | undefined : Service;
declare type Services<U extends Uses> = {
    [K in keyof U]: U[K] extends Need<infer S> ? ServiceOf<U[K], S> : never;
};
declare interface Setting<Value = unknown> extends Described {
    readonly type: Typed["type"];
    readonly default: Value;
    readonly choices?: readonly string[];
    readonly schema: z.ZodType<Value>;
}
declare interface SettingEditor {
    list(scope: Scope): Promise<SettingOut[]>;
    set(scope: Scope, key: string, value: unknown): Promise<void>;
    reset(scope: Scope, key: string): Promise<void>;
}
declare const SettingEditor: Contract<SettingEditor>;
declare const SettingOut: z.ZodObject<{
    key: z.ZodString;
    label: z.ZodString;
    description: z.ZodOptional<z.ZodString>;
    group: z.ZodString;
    type: z.ZodEnum<{
        number: "number";
        boolean: "boolean";
        text: "text";
        json: "json";
        secret: "secret";
        choice: "choice";
    }>;
    choices: z.ZodOptional<z.ZodReadonly<z.ZodArray<z.ZodString>>>;
    value: z.ZodUnknown;
    isSet: z.ZodBoolean;
}, z.core.$strip>;
declare type SettingOut = z.output<typeof SettingOut>;
declare interface Settings {
    get<Value>(setting: Setting<Value>): Promise<Value>;
}
declare const Settings: Contract<Settings>;
declare interface Shell {
    readonly appName: string;
    readonly user: {
        readonly id: string;
        readonly name: string;
        readonly email?: string;
    } | null;
    readonly tenant: {
        readonly id: string;
        readonly name: string;
    } | null;
    readonly permissions: readonly string[];
    readonly flags: readonly string[];
    readonly menus: Menus;
    readonly slots: readonly SlotEntry[];
    readonly language: string;
    readonly languages: readonly string[];
    readonly direction: "ltr" | "rtl";
    readonly modules: Readonly<Record<string, ModuleAssets>>;
}
declare const SignedIn: EventType<{
    userId: string;
}>;
declare function signIn(page: Page_3, credentials?: {
    email: string;
    password: string;
}): Promise<void>;
declare const SignInFailed: EventType<{
    userId?: string | undefined;
}>;
declare type Singular<Key> = Key extends `${infer Stem}_${PluralForm}` ? Stem : Key;
declare function Skeleton({ className }: {
    className?: string;
}): ReactNode;
declare function Slot({ name, props, fallback, }: {
    name: string;
    props?: SlotProps;
    fallback?: ReactNode;
}): ReactNode;
declare type SlotComponentName = keyof Mortise.Slots;
declare interface SlotContribution extends Gate {
    readonly slot: string;
    readonly component: SlotComponentName;
    readonly label?: MessageKey;
    readonly order?: number;
}
declare interface SlotEntry {
    readonly slot: string;
    readonly component: string;
    readonly label?: string;
}
declare type SlotProps = Record<string, unknown>;
declare const SoftDeletes: Mixin<Readonly<RowOf<{
    isDeleted: Column<boolean, true>;
    deletedAt: Column<Date | null, true>;
    deletedBy: Column<string | null, true>;
}>>>;
declare type Specification<M extends TableModel> = (query: TableQuery<M>) => unknown;
declare type Stamps<C extends Columns> = {
    [K in keyof C]?: RowOf<C>[K] | Knex.Raw;
};
declare function startApp(): Promise<void>;
declare function startMortise<Request = IncomingMessage>(options?: MountOptions<Request>): Promise<Mortise_2<Request>>;
declare function startTestApp(directory: string, options?: TestAppOptions): Promise<TestApp>;
declare const statusCard: Flag;
declare const StockLine: z.ZodObject<{
    productId: z.ZodGUID;
    quantity: z.ZodInt;
}, z.core.$strip>;
declare type StockLine = z.output<typeof StockLine>;
declare function subscribe<Payload, U extends Uses>(event: EventType<Payload>, uses: U, handle: (payload: Payload, services: Services<U>) => unknown, { durable, ...options }?: JobOptions & {
    readonly durable?: string;
}): Subscriber;
declare interface Subscriber {
    readonly event: EventType;
    readonly uses: Uses;
    readonly durable?: JobType;
    handle(payload: unknown, services: Record<string, unknown>): unknown;
}
declare interface Tab {
    label: string;
    content: ReactNode;
}
declare class Table {
    #private;
    readonly schema: string;
    readonly name: string;
    readonly fullName: string;
    readonly options: TableOptions;
    readonly columns: Map<string, ColumnDefinition>;
    readonly mixins: MixinRules[];
    readonly managed: Set<string>;
    constructor(schema: string, name: string, columns: Columns, options: TableOptions);
    get isTenantOwned(): boolean;
    get hasSoftDeletes(): boolean;
    get recordsChanges(): boolean;
    get needsSupervision(): boolean;
    fitsId(id: string): boolean;
    has(mixinName: string): boolean;
    addMixin(mixin: MixinRules): void;
    referencedBy(reference: {
        readonly table: string;
    }): Table | undefined;
    mistake(fix: string): DbError;
}
declare type TableClass<Own extends Columns = Record<never, never>, Added = unknown> = Omit<typeof TableModel, "prototype"> & {
    new (): TableModel & RowOf<Own> & Added & {
        readonly $columns: Own;
    };
    readonly "~types": {
        own: Own;
        added: Added;
    };
};
declare class TableModel extends Model {
    private constructor();
    static readonly table: Table;
    static QueryBuilder: typeof Model.QueryBuilder;
    static jsonColumnFormat: "json";
    QueryBuilderType: TableQuery<this>;
    readonly $columns: Record<never, never>;
    id: string;
    static knex(): Knex;
    $parseDatabaseJson(json: Pojo): Pojo;
    static tableMetadata(): TableMetadata;
}
declare interface TableOptions<Field extends string = string> {
    readonly global?: boolean;
    readonly existing?: {
        readonly id: "integer" | "bigint" | "uuid";
    };
    readonly indexes?: readonly (readonly Field[])[];
    readonly unique?: readonly (readonly Field[])[];
}
declare class TableQuery<M extends Model, R = M[], X = unknown> extends QueryBuilder<M, R, X> {
    private constructor();
    #private;
    RebindType: TableQuery<this["~M"], this["~R"], this["~X"]>;
    mixinOptions(options: QueryOptions): this;
    withDeleted(): this;
    onlyDeleted(): this;
    restore(): TableQuery<M, number>;
    hardDelete(): TableQuery<M, number>;
    expectVersion(version: number | undefined): this;
    acrossTenants(): this;
    search(text: string | undefined, columns: readonly string[]): this;
    execute(): Promise<R>;
    resultSize(): Promise<number>;
    emptyInstance(): this;
}
declare function Tabs({ tabs }: {
    tabs: readonly Tab[];
}): ReactNode;
declare const Target: z.ZodEnum<{
    tenant: "tenant";
    user: "user";
    role: "role";
    global: "global";
}>;
declare type Target = z.output<typeof Target>;
declare const TemplateOut: z.ZodObject<{
    name: z.ZodString;
    language: z.ZodString;
    subject: z.ZodString;
    body: z.ZodString;
    isOverridden: z.ZodBoolean;
    variables: z.ZodArray<z.ZodString>;
}, z.core.$strip>;
declare type TemplateOut = z.output<typeof TemplateOut>;
declare interface Tenant {
    readonly id: string;
    readonly name: string;
}
declare const TenantCreate: z.ZodObject<{
    slug: z.ZodString;
    name: z.ZodString;
    hostnames: z.ZodOptional<z.ZodArray<z.ZodString>>;
}, z.core.$strip>;
declare type TenantCreate = z.output<typeof TenantCreate>;
declare const TenantCreated: EventType<{
    slug: string;
}>;
declare class TenantError extends DbError {
    readonly code: "tenant_missing" | "tenant_mismatch";
}
declare const TenantName: z.ZodObject<{
    name: z.ZodString;
    slug: z.ZodString;
}, z.core.$strip>;
declare type TenantName = z.output<typeof TenantName>;
declare const TenantOut: z.ZodObject<{
    slug: z.ZodString;
    name: z.ZodString;
    active: z.ZodBoolean;
    hostnames: z.ZodArray<z.ZodString>;
}, z.core.$strip>;
declare type TenantOut = z.output<typeof TenantOut>;
declare interface TenantResolver {
    resolve(ctx: Context, identity: Identity | undefined): Promise<Tenant | undefined> | Tenant | undefined;
}
declare const TenantResolver: Contract<TenantResolver>;
declare interface Tenants {
    page(query: ListQuery): Promise<Paged<TenantOut>>;
    get(slug: string): Promise<TenantOut>;
    create(input: TenantCreate): Promise<TenantOut>;
    update(slug: string, input: TenantUpdate): Promise<TenantOut>;
}
declare const Tenants: Contract<Tenants>;
declare const TenantUpdate: z.ZodObject<{
    name: z.ZodOptional<z.ZodString>;
    active: z.ZodOptional<z.ZodBoolean>;
    hostnames: z.ZodOptional<z.ZodArray<z.ZodString>>;
}, z.core.$strip>;
declare type TenantUpdate = z.output<typeof TenantUpdate>;
declare const test: TestType<PlaywrightTestArgs & PlaywrightTestOptions & Fixtures, PlaywrightWorkerArgs & PlaywrightWorkerOptions & WorkerFixtures>;
declare class TestApp {
    private constructor();
    #private;
    readonly logs: Record<string, unknown>[];
    readonly modules: readonly LoadedModule[];
    readonly database: TestDatabase;
    readonly dataDirectory: string;
    address: string;
    restart(environment?: Readonly<Record<string, string>>): Promise<void>;
    anonymous(): TestClient;
    admin(persona?: Pick<Persona, "id" | "tenant">): TestClient;
    user(persona?: Persona): TestClient;
    get<Service>(contract: Contract<Service>): Service;
    run<T>(work: () => T | PromiseLike<T>, tenant?: string): Promise<T>;
    published<Payload>(event: EventType<Payload>): Payload[];
    insertSample(tableName: string, tenant?: string): Promise<string>;
    findAccessHoles(): Promise<string[]>;
    stop(): Promise<void>;
}
declare function testApp(directory: string, options?: TestAppOptions): Promise<TestApp>;
declare interface TestAppOptions {
    readonly with?: readonly (string | ModuleDefinition)[];
    readonly provides?: readonly Provider[];
    readonly environment?: Readonly<Record<string, string>>;
    readonly beside?: TestApp;
}
declare class TestClient {
    private constructor();
    #private;
    with(headers: Headers_2, address?: string): TestClient;
    get: (path: string) => Promise<TestResponse>;
    post: (path: string, body?: unknown) => Promise<TestResponse>;
    put: (path: string, body?: unknown) => Promise<TestResponse>;
    patch: (path: string, body?: unknown) => Promise<TestResponse>;
    delete: (path: string, body?: unknown) => Promise<TestResponse>;
    page(path: string, component?: string): Promise<Page_2>;
    submit(method: string, path: string, data?: unknown): Promise<Page_2>;
    request(method: string, path: string, body?: unknown, headers?: Headers_2): Promise<TestResponse>;
}
declare interface TestDatabase {
    readonly url: string;
    readonly superuserUrl: string;
    drop(): Promise<void>;
}
declare class TestHost {
    #private;
    address: string;
    output: string;
    readonly environment: Record<string, string>;
    constructor(args: readonly string[], environment?: Record<string, string>, cwd?: string);
    get pid(): number | undefined;
    start(): Promise<void>;
    stop(signal?: NodeJS.Signals): Promise<void>;
    remove(): Promise<void>;
}
declare interface TestResponse<Body = Record<string, unknown>> {
    readonly status: number;
    readonly headers: IncomingHttpHeaders;
    readonly body: Body;
}
declare function TextAreaField({ rows, ...props }: FieldProps & {
    rows?: number;
}): ReactNode;
declare function TextField({ type, autoComplete, inputMode, placeholder, ...props }: TextProps): ReactNode;
declare type TextProps = FieldProps & Pick<ComponentProps<"input">, "type" | "autoComplete" | "inputMode" | "placeholder">;
declare interface Toast {
    readonly kind: "success" | "error";
    readonly message: string;
}
declare function toast(next: Toast): void;
declare const TokenCreate: z.ZodObject<{
    name: z.ZodString;
    permissions: z.ZodArray<z.ZodString>;
    days: z.ZodDefault<z.ZodInt>;
}, z.core.$strip>;
declare type TokenCreate = z.output<typeof TokenCreate>;
declare const TokenOut: z.ZodObject<{
    id: z.ZodString;
    name: z.ZodString;
    permissions: z.ZodArray<z.ZodString>;
    expiresAt: z.ZodDate;
}, z.core.$strip>;
declare type TokenOut = z.output<typeof TokenOut>;
declare type Tone = keyof typeof TONES;
declare const TONES: {
    neutral: string;
    info: string;
    success: string;
    warning: string;
    danger: string;
};
declare type Translate = (key: MessageKey, values?: MessageValues) => string;
declare interface Translator {
    readonly languages: readonly string[];
    readonly language: string;
    readonly t: Translate;
    in(language: string): Translate;
    validate<Value>(schema: z.ZodType<Value>, value: unknown): Promise<Value>;
}
declare const Translator: Contract<Translator>;
declare const Tuning: z.ZodObject<{
    limit: z.ZodInt;
    seconds: z.ZodInt;
}, z.core.$strip>;
declare type Tuning = z.output<typeof Tuning>;
declare type Typed = {
    readonly type: "text" | "secret";
    readonly default: string;
} | {
    readonly type: "number";
    readonly default: number;
    readonly min?: number;
    readonly max?: number;
} | {
    readonly type: "boolean";
    readonly default: boolean;
} | {
    readonly type: "choice";
    readonly default: string;
    readonly choices: readonly string[];
} | {
    readonly type: "json";
    readonly default: unknown;
    readonly schema: z.ZodType;
};
declare class UnauthenticatedError extends DomainError {
    constructor(key?: MessageKey, details?: ErrorDetails);
}
declare function unitOfWork<T>(work: Work<T>): Promise<T>;
declare class UnsupportedQueryError extends DbError {
    constructor(message: string);
}
declare interface UrlState {
    get(name: string): string;
    set(changes: Record<string, string | number>, options?: {
        replace?: boolean;
    }): void;
    isLoading: boolean;
}
declare function useApi<Result>(url: string): Json<Result> | undefined;
declare function useCan(): (permission: PermissionName_2) => boolean;
declare function useField<Value>({ name, label, disabled }: FieldProps): Field<Value>;
declare function useFlag(key: string): boolean;
declare function useFormat(): Format;
declare function usePath(): string;
declare interface User {
    readonly id: string;
    readonly name: string;
    readonly email?: string;
    readonly isAdmin?: boolean;
}
declare const USER_TABS = "admin.user.tabs";
declare const UserCreate: z.ZodObject<{
    email: z.ZodString;
    name: z.ZodString;
    password: z.ZodString;
}, z.core.$strip>;
declare type UserCreate = z.output<typeof UserCreate>;
declare const UserCreated: EventType<{
    userId: string;
    tenantId?: string | undefined;
}>;
declare const UserDeleted: EventType<{
    userId: string;
}>;
declare const UserGrants: z.ZodObject<{
    roleIds: z.ZodDefault<z.ZodArray<z.ZodGUID>>;
    permissions: z.ZodDefault<z.ZodArray<z.ZodString>>;
}, z.core.$strip>;
declare type UserGrants = z.output<typeof UserGrants>;
declare interface UserLookup {
    find(id: string): Promise<User | undefined>;
}
declare const UserLookup: Contract<UserLookup>;
declare const UserOut: z.ZodObject<{
    id: z.ZodString;
    email: z.ZodString;
    name: z.ZodString;
    status: z.ZodEnum<{
        active: "active";
        locked: "locked";
        deactivated: "deactivated";
    }>;
    isAdmin: z.ZodBoolean;
    emailConfirmed: z.ZodBoolean;
    pendingEmail: z.ZodNullable<z.ZodString>;
    createdAt: z.ZodDate;
}, z.core.$strip>;
declare type UserOut = z.output<typeof UserOut>;
declare interface Users {
    page(query: ListQuery, ids?: readonly string[]): Promise<Paged<UserOut>>;
    find(id: string): Promise<UserOut | undefined>;
    get(id: string): Promise<UserOut>;
    create(input: UserCreate): Promise<UserOut>;
    update(id: string, input: UserUpdate): Promise<UserOut>;
    forceReset(id: string): Promise<Delivery>;
    sendConfirmation(id: string): Promise<Delivery>;
    endSessions(id: string): Promise<void>;
    removeSecondFactors(id: string): Promise<void>;
    endCurrentSession(): Promise<void>;
}
declare const Users: Contract<Users>;
declare const UserStatus: z.ZodEnum<{
    active: "active";
    locked: "locked";
    deactivated: "deactivated";
}>;
declare type UserStatus = z.output<typeof UserStatus>;
declare const UserUpdate: z.ZodObject<{
    email: z.ZodOptional<z.ZodString>;
    name: z.ZodOptional<z.ZodString>;
    status: z.ZodOptional<z.ZodEnum<{
        active: "active";
        locked: "locked";
        deactivated: "deactivated";
    }>>;
    isAdmin: z.ZodOptional<z.ZodBoolean>;
}, z.core.$strip>;
declare type UserUpdate = z.output<typeof UserUpdate>;
declare type Uses = Readonly<Record<string, Need>>;
declare function useShell(): Shell;
declare function useSlotTabs(name: string, props?: SlotProps): Tab[];
declare function useT(): Translate;
declare function useUrlState(): UrlState;
declare interface Using<Result = unknown> {
    readonly uses: Uses;
    run(services: Record<string, unknown>): Result;
}
declare function using<U extends Uses, Result>(uses: U, run: (services: Services<U>) => Result): Using<Result>;
declare type ValueOf<T extends Typed> = T extends {
    choices: readonly (infer Choice)[];
} ? Choice : T extends {
    schema: z.ZodType<infer Value>;
} ? Value : {
    text: string;
    secret: string;
    number: number;
    boolean: boolean;
    choice: never;
    json: never;
}[T["type"]];
declare const VARIANTS: {
    primary: string;
    secondary: string;
    danger: string;
    ghost: string;
};
declare const VENDORS: readonly string[];
declare class VersionConflictError extends DbError {
    readonly expected: number;
    readonly actual: number;
    constructor(expected: number, actual: number);
}
declare const Versioned: Mixin<Readonly<RowOf<{
    version: Column<number, true>;
}>>>;
declare type Versioning = {
    readonly version?: number;
};
declare interface VersionPlan {
    readonly deprecated?: string;
    readonly sunset?: string;
}
declare function view<R extends Route<"GET">, P extends Schema = undefined, Q extends Schema = undefined, Props extends PropTree = Record<never, never>, U extends Uses = NoUses, Public extends boolean = false>(definition: Omit<Declared<R, P, Q, undefined, U, Public>, "body" | "bodyLimit"> & {
    readonly page: PageName;
    readonly layout?: LayoutChoice;
    readonly props?: Props;
    handle?(input: Input<R, P, Q, undefined, U, Public>): Eventually<NoInfer<PropValues<Props>> | Redirect>;
} & (keyof Props extends never ? unknown : {
    handle: unknown;
})): Endpoint<Props>;
declare function withTenant<T>(tenantId: string, work: Work<T>): Promise<T>;
declare function withUser<T>(userId: string | undefined, work: Work<T>): Promise<T>;
declare const Wording: z.ZodObject<{
    subject: z.ZodString;
    body: z.ZodString;
}, z.core.$strip>;
declare type Wording = z.output<typeof Wording>;
declare type Work<T> = () => T | PromiseLike<T>;
declare interface WorkerFixtures {
    hostEntry: string;
    host: TestHost;
}
declare type Write = "POST" | "PUT" | "PATCH" | "DELETE";
export {};
declare type $CoreMessageKey =
    | "core.errors.conflict"
    | "core.errors.csrf"
    | "core.errors.duplicate"
    | "core.errors.forbidden"
    | "core.errors.idempotencyKeyReused"
    | "core.errors.idempotencyKeyTooLong"
    | "core.errors.inUse"
    | "core.errors.internal"
    | "core.errors.invalid"
    | "core.errors.malformed"
    | "core.errors.methodNotAllowed"
    | "core.errors.missingPermission"
    | "core.errors.missingReference"
    | "core.errors.needsSession"
    | "core.errors.notBuilt"
    | "core.errors.notFound"
    | "core.errors.otherTenant"
    | "core.errors.rateLimited"
    | "core.errors.tenantMissing"
    | "core.errors.tooDeep"
    | "core.errors.tooLarge"
    | "core.errors.tooSlow"
    | "core.errors.unauthenticated"
    | "core.errors.unavailable"
    | "core.errors.unsupportedType"
    | "core.errors.versionConflict"
    | "core.errors.workerOnly"
    | "core.ui.actions"
    | "core.ui.administration"
    | "core.ui.all"
    | "core.ui.areYouSure"
    | "core.ui.areaFailed"
    | "core.ui.backToApp"
    | "core.ui.breadcrumbs"
    | "core.ui.cancel"
    | "core.ui.close"
    | "core.ui.conflict.bothChanged"
    | "core.ui.conflict.changed"
    | "core.ui.conflict.keepMine"
    | "core.ui.conflict.takeTheirs"
    | "core.ui.copied"
    | "core.ui.copy"
    | "core.ui.delete"
    | "core.ui.dismiss"
    | "core.ui.dropFiles"
    | "core.ui.edit"
    | "core.ui.goHome"
    | "core.ui.goTo"
    | "core.ui.levels.platform"
    | "core.ui.levels.tenant"
    | "core.ui.loading"
    | "core.ui.mainMenu"
    | "core.ui.nextPage"
    | "core.ui.no"
    | "core.ui.noAccess"
    | "core.ui.noMatches"
    | "core.ui.nothingHere"
    | "core.ui.offline"
    | "core.ui.open"
    | "core.ui.openMenu"
    | "core.ui.optional"
    | "core.ui.pageNotFound"
    | "core.ui.pageOf"
    | "core.ui.previousPage"
    | "core.ui.quickLinks"
    | "core.ui.reload"
    | "core.ui.requestFailed"
    | "core.ui.requestId"
    | "core.ui.reset"
    | "core.ui.results"
    | "core.ui.save"
    | "core.ui.search"
    | "core.ui.showLevel.platform"
    | "core.ui.showLevel.tenant"
    | "core.ui.skipToContent"
    | "core.ui.theme"
    | "core.ui.themes.dark"
    | "core.ui.themes.light"
    | "core.ui.themes.system"
    | "core.ui.uploading"
    | "core.ui.userMenu"
    | "core.ui.yes"
    | "core.validation.amount"
    | "core.validation.atLeast"
    | "core.validation.atMost"
    | "core.validation.boolean"
    | "core.validation.date"
    | "core.validation.decimal"
    | "core.validation.email"
    | "core.validation.integer"
    | "core.validation.invalid"
    | "core.validation.json"
    | "core.validation.maxItems"
    | "core.validation.maxLength"
    | "core.validation.minItems"
    | "core.validation.minLength"
    | "core.validation.number"
    | "core.validation.object"
    | "core.validation.oneOf"
    | "core.validation.required"
    | "core.validation.text";
