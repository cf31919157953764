/** `T`, but nothing is inferred from it. `NoInfer` needs TypeScript 5.4. */
type Given<T> = [T][T extends unknown ? 0 : never];

type Some<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

/** Passes as a `T` the members that a pattern takes. The compiler still checks the type of each. */
export function members<T>(taken: Some<Given<T>>): T {
  return taken as T;
}
