declare global {
  /** Each module's `names.d.ts` adds to these, so that a wrong name fails `tsc`. */
  namespace Mortise {
    interface Pages {}
    interface Slots {}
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

export type MessageKey = Paths<Mortise.Messages>;
export type PageName = keyof Mortise.Pages;
export type SlotComponentName = keyof Mortise.Slots;

export type PermissionName = {
  [Module in keyof Mortise.Permissions]: Mortise.Permissions[Module][keyof Mortise.Permissions[Module] &
    string];
}[keyof Mortise.Permissions];

export type MessageValues = Readonly<Record<string, unknown>>;
export type Translate = (key: MessageKey, values?: MessageValues) => string;
