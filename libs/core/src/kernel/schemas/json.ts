/** The type of a value after a trip through JSON, in which each `Date` has become a string. */
export type Json<Value> = Value extends Date
  ? string
  : Value extends object
    ? { [Key in keyof Value]: Json<Value[Key]> }
    : Value;
