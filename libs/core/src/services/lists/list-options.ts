import type { Page } from '@mortise/db';
import type { z } from 'zod';
import type { Services, Uses } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';
import type { ColumnOptions } from './columns.ts';
import type { ListRequest } from './query-schemas.ts';

/** Something that a list does with one row, through the module's own service. */
export interface RowAction<U extends Uses = Uses> {
  /** The permission that it needs. */
  readonly permission: string;
  /** Acts on the row. A throw undoes what it has written for this row. */
  run(id: string, services: Services<U>): unknown;
}

/** A bulk action besides deleting and restoring. It needs the right to change each row. */
export interface CustomAction<U extends Uses = Uses> extends RowAction<U> {
  /** The text of its button. */
  readonly label: MessageKey;
  /** A question to ask before it runs. Default: none. */
  readonly confirm?: MessageKey;
}

/** What `defineList` takes. */
export interface ListOptions<
  Key extends string = string,
  U extends Uses = Uses,
  Create = unknown,
  Update = unknown,
  Row extends z.ZodObject = z.ZodObject,
  Parameters extends z.ZodRawShape = z.ZodRawShape,
> {
  /** `<module>`, or `<module>.<plural>`. The keys of its messages start with it. */
  readonly name: string;
  /** The permission to read it. */
  readonly permission: string;
  /** Its title. Default: `<name>.title`. */
  readonly title?: MessageKey;
  /** The path below which it gets routes such as `/export`. Default: `/api/<name>`, with `/` for `.`. */
  readonly api?: string;
  /** The path of its page. Default: `/<name>`, with `/` for `.`. */
  readonly page?: string;
  /** The path of a record's page, with `:id`. Without it, the command palette leaves the list out. */
  readonly link?: string;
  /** Columns and relations of the model, in reading order. */
  readonly columns: { readonly [K in Key]: ColumnOptions };
  /** The schema of more fields for the page's rows, such as those that a cell renders. */
  readonly row?: Row;
  /** The permission to export it, or false for no export. Default: `permission`. */
  readonly export?: string | false;
  /** The services to inject into each `run` and into `read`, by name. */
  readonly uses?: U;
  /** How an import creates a row. Without it, an import creates none. */
  readonly create?: {
    /** The permission that it needs. */
    readonly permission: string;
    /** The schema of a new row. Its fields are those that a file can fill. */
    readonly schema: z.ZodType<Create>;
    /** Creates the row from the validated values. */
    run(values: NoInfer<Create>, services: Services<U>): unknown;
  };
  /** How an import changes a row. Without it, an import changes none. */
  readonly update?: {
    /** The permission that it needs. */
    readonly permission: string;
    /** The schema of a change. */
    readonly schema: z.ZodType<Update>;
    /** Changes the row by the validated values. */
    run(id: string, values: NoInfer<Update>, services: Services<U>): unknown;
  };
  /** How a bulk action deletes a row. Default: there is no such action. */
  readonly delete?: RowAction<U>;
  /** How to restore a row, which gives a model with `SoftDeletes` a bin. Its permission opens the bin. */
  readonly restore?: RowAction<U>;
  /** More bulk actions, by name. */
  readonly actions?: Readonly<Record<string, CustomAction<U>>>;
  /** More parameters of the query string, for `read`. Each has to be optional or have a default. */
  readonly parameters?: Parameters;
  /**
   * Reads a page, where the model's mixins and policy do not say all about who sees what. It has to
   * pass the whole request on to a repository. Default: a repository of the model.
   */
  read?(
    request: ListRequest & z.output<z.ZodObject<Parameters>>,
    services: Services<U>,
  ): Promise<Page<{ id: string }>>;
}
