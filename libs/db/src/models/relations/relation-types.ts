import type { Column, Columns, RowOf } from '../../schema/columns/column.ts';

// What the fields of `defineTable` become in a model's type. A target is looked at only inside a
// property's type, which TypeScript evaluates late, so that two models can name each other.

type OfKind<Kind> = { readonly '~types'?: { kind: Kind } };
type TypesOf<Field> = Field extends { readonly '~types'?: infer Types } ? Types : never;
type IsRelation<Field> = Field extends Column ? false : '~types' extends keyof Field ? true : false;
type KindOf<Field> = IsRelation<Field> extends true ? KindIn<Field> : never;
type KindIn<Field> =
  Field extends OfKind<'belongsTo'>
    ? 'belongsTo'
    : Field extends OfKind<'hasMany'>
      ? 'hasMany'
      : 'manyToMany';
type NameIf<Name, Field, Kind> = [KindOf<Field>] extends [never]
  ? never
  : KindOf<Field> extends Kind
    ? Name
    : never;

/** The model that a relation leads to, and never for an entity. */
export type TargetModel<Field> =
  TypesOf<Field> extends { target: () => new () => infer Model } ? Model : never;

export type IsMany<Field> = KindOf<Field> extends 'belongsTo' ? false : true;
export type IsNullable<Field> = TypesOf<Field> extends { nullable: true } ? true : false;

/** The columns of a table, with those that its `belongsTo` relations add. */
export type ColumnsIn<F> = {
  [Name in keyof F as F[Name] extends Column
    ? Name
    : NameIf<`${Name & string}Id`, F[Name], 'belongsTo'>]: F[Name] extends Column
    ? F[Name]
    : IsNullable<F[Name]> extends true
      ? Column<string | null, true>
      : Column<string, false>;
};

export type RelationsIn<F> = { [Name in keyof F as NameIf<Name, F[Name], string>]: F[Name] };

type Singular<Name> = Name extends `${infer Stem}ies`
  ? `${Stem}y`
  : Name extends `${string}${'ss' | 'sh' | 'ch' | 'x'}es`
    ? Name extends `${infer Stem}es`
      ? Stem
      : never
    : Name extends `${infer Stem}s`
      ? Stem
      : Name;

/** The field with the ids of a `manyToMany`, and never for another relation. */
export type IdsField<Name, Field> =
  TypesOf<Field> extends { ids: infer Ids extends string }
    ? [Ids] extends [never]
      ? `${Singular<Name> & string}Ids`
      : Ids
    : never;

type ChildValues<Child> = Child extends { readonly $columns: infer C extends Columns }
  ? Partial<RowOf<C>> & { id?: string }
  : never;

/** What a repository takes for the relations, in the form of optional columns. */
type RelationInputs<F> = {
  [Name in keyof F as NameIf<IdsField<Name, F[Name]>, F[Name], 'manyToMany'>]: Column<
    readonly string[],
    true
  >;
} & {
  [Name in keyof F as NameIf<Name, F[Name], 'hasMany'>]: Column<
    readonly ChildValues<TargetModel<F[Name]>>[],
    true
  >;
};

export type Related<Field> =
  IsMany<Field> extends true ? TargetModel<Field>[] : TargetModel<Field> | null;

/** What the relations add to a model's instances. */
export type RelationProperties<F> = {
  -readonly [Name in keyof F as NameIf<Name, F[Name], string>]?: Related<F[Name]>;
} & { readonly $columns: RelationInputs<F>; readonly '~relations': RelationsIn<F> };

export type RelationsOfModel<M> = M extends { readonly '~relations': infer Relations }
  ? Relations
  : Record<never, never>;
