import { TransformerMissingError, invalidArgument } from "../errors.js";
import { modelOf, orLinkedClass } from "./class-model.js";
import { isToken, readToken } from "./tokens.js";
import { creatorOf, linkedClass, makeType, type Class, type Type } from "./type.js";

/** What a call of `get` or one of its kin asks for. */
export interface Query {
  readonly type: Type;
  /** As the call wrote it. `type` may be wider, to take in a class of plain JavaScript. */
  readonly stated?: Type;
  readonly name?: string;
  /** The class to auto-create. */
  readonly class?: Class;
}

/** Reads a class, a name and a token from the arguments. The transformer puts its token last. */
export function readQuery(method: string, args: readonly unknown[]): Query {
  const name = args.find((arg) => typeof arg === "string");
  const stated = readToken(args.find(isToken));
  const [target] = args;
  if (typeof target !== "function") {
    if (stated) return { type: orLinkedClass(stated), stated, name, class: creatorOf(stated) };
    if (typeof target === "string") throw new TransformerMissingError(`A call of ${method}<T>()`);
    if (target === undefined)
      throw new TransformerMissingError(`Unless its class is still undefined, a call of ${method}<T>()`);
    throw invalidArgument(`${method}() was given neither a class nor a token`, "Pass a class, or typeOf<T>().");
  }
  const { identity, described } = modelOf(target);
  if (stated?.args.length) return { type: stated, name, class: target };
  if (described || !stated) return { type: identity, name, class: target };
  // Of a class without a descriptor, only the call knows the id and whether it can be built.
  return { type: makeType("|", [identity, stated]), name, class: linkedClass(stated) };
}
