declare global {
  /** Each module's `names.d.ts` adds to these, so that a wrong name fails `tsc`. */
  namespace Mortise {
    interface Pages {}
    interface Slots {}
    interface Icons {}
    interface Permissions {}
    interface Messages {
      core: typeof import('../../locales/en.json');
    }
  }
}

type PluralForm = 'zero' | 'one' | 'two' | 'few' | 'many' | 'other';
type Singular<Key> = Key extends `${infer Stem}_${PluralForm}` ? Stem : Key;

type Paths<Tree> = {
  [Key in keyof Tree & string]: Tree[Key] extends string
    ? Singular<Key>
    : `${Key}.${Paths<Tree[Key]>}`;
}[keyof Tree & string];

/** The key of a message in some module's `en.json`, such as `orders.errors.notFound`. */
export type MessageKey = Paths<Mortise.Messages>;
/** The name of a page, such as `orders/browse` for `src/pages/browse.tsx` of `orders`. */
export type PageName = keyof Mortise.Pages;
export type SlotComponentName = keyof Mortise.Slots;
export type ModuleIconName = keyof Mortise.Icons;

/** A permission that some module declares, such as `orders.view`. */
export type PermissionName = {
  [Module in keyof Mortise.Permissions]: Mortise.Permissions[Module][keyof Mortise.Permissions[Module] &
    string];
}[keyof Mortise.Permissions];

export type MessageValues = Readonly<Record<string, unknown>>;
/** Returns a message with its placeholders filled in. The value `count` picks the plural form. */
export type Translate = (key: MessageKey, values?: MessageValues) => string;
