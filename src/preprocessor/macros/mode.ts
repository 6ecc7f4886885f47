/** What is being read, which decides how much padding is made. */
export enum Mode {
  Text,
  /** The operand of a pragma that is expanded for the compiler. */
  Pragma,
  /** The operand of an include, whose spacing can become part of a name. */
  HeaderName,
  Directive,
}
