import { ANY_ALIAS } from "../../../runtime/descriptor.js";
import { failure, type PixieError, type Place } from "../../../runtime/errors.js";
import { modelOf } from "../../../runtime/types/class-model.js";
import { linkedClass, literalOf, supertypesOf, type Class, type Type } from "../../../runtime/types/type.js";
import type * as helpers from "../../../runtime/wired/index.js";
import { isFunction } from "../../components.js";
import type { Classes, Export } from "./classes.js";
import { HELPERS, Names } from "./names.js";
import { braces, isIdentifier, member, quote } from "./syntax.js";

/** An export of `pixie-ts/wired`: a value, or one of its types. */
export type Helper = keyof typeof helpers | "Consumer" | "Deferral" | "Fire" | "Options" | "Recipe";

const KEYWORD_TYPES = /^(string|number|bigint|boolean|symbol|object|unknown|any|never|null|undefined|void)$/;
const GLOBAL_TYPES = /^(Date|RegExp|Error|(Readonly)?(Array|Set|Map)|Iterable|Record|Promise)$/;

interface Imported {
  readonly local: string;
  isValue: boolean;
}

export function isGlobal(target: Class): boolean {
  return Reflect.get(globalThis, target.name) === target;
}

function nameOf(target: Class): string {
  return isFunction(target) ? modelOf(target).name : target.name;
}

/** The file while it is written: its names and imports, and all that keeps it from being written. */
export class WiringFile {
  readonly names: Names = new Names();
  /** By message, since many parameters may run into the same thing. */
  readonly refusals: Map<string, PixieError> = new Map();
  /** By module, then by export. */
  readonly #imports: Map<string, Map<string, Imported>> = new Map();

  constructor(readonly classes: Classes) {}

  /** Notes what cannot be wired. It returns a piece of code, so that the search for more can go on. */
  refuse(problem: string, remedy: string, place: Place): string {
    this.refuseWith(failure("NOT_WIRED", problem, remedy, place));
    return "undefined";
  }

  refuseWith(error: PixieError): void {
    this.refusals.set(error.message, error);
  }

  helper(name: Helper): string {
    return member(HELPERS, name);
  }

  /** The class as a value. `place` is where it is needed. */
  valueOf(target: Class, place: Place): string {
    const found = this.classes.exportOf(target);
    if (isGlobal(target))
      return /^(Object|String|Number|Boolean|BigInt|Date|Map|Set|Array)$/.test(target.name)
        ? target.name
        : `globalThis.${target.name}`;
    if (found) return this.#reference(found, nameOf(target), true);
    const problem = `the ${isFunction(target) ? "function" : "class"} ${modelOf(target).name} cannot be imported`;
    return this.refuse(
      problem,
      "Export it from its module, or from an entry point of a package that you depend on.",
      place,
    );
  }

  /** The type arguments, with their brackets, with which a `type` is the class. */
  typeArgumentsOf(target: Class, type: Type): string {
    const { identity, described } = modelOf(target);
    // A class of plain JavaScript has no id of its own.
    const isOwn = (each: Type): boolean => each.id === identity.id || (!described && linkedClass(each) === target);
    return this.#withArguments("", supertypesOf(type).find((each) => each.args.length && isOwn(each))?.args ?? []);
  }

  /** The type of an instance of the class, or of the product of the function, that is a `type`. */
  instanceTypeOf(target: Class, type: Type): string {
    const found = this.classes.exportOf(target);
    if (!found) return "any";
    const name = this.#reference(found, nameOf(target), false) + this.typeArgumentsOf(target, type);
    if (isFunction(target)) return `NonNullable<Awaited<ReturnType<typeof ${name}>>>`;
    // A member of an object, and a class that a function has made, are values and no types.
    const isType = found.path.length === 1 && !/^\d+#|@\d+#/.test(modelOf(target).identity.id);
    return isType ? name : `InstanceType<typeof ${name}>`;
  }

  /** A type as far as the file can name it. The rest is `any`. */
  typeOf(type: Type): string {
    const { id, args } = type;
    const literal = literalOf(type);
    if (literal !== undefined) return typeof literal === "string" ? quote(literal) : id;
    if (KEYWORD_TYPES.test(id)) return id;
    if (id === "|") return args.map((arg) => this.typeOf(arg)).join(" | ");
    if (GLOBAL_TYPES.test(id))
      return this.#withArguments(
        id === "Error" || id === "Iterable" || id.startsWith("Readonly") ? `globalThis.${id}` : id,
        args,
      );
    const target = this.classes.withId(id.startsWith(ANY_ALIAS) ? id.slice(ANY_ALIAS.length) : id);
    if (target) return this.instanceTypeOf(target, type);
    const found = this.classes.typeExportOf(id);
    return found ? this.#withArguments(this.#reference(found, id, false), args) : "any";
  }

  /** The helpers first, then other packages, then the project's modules. */
  importLines(): string[] {
    const keyOf = (specifier: string): string => `${+specifier.startsWith(".")}${specifier}`;
    const lines = [...this.#imports]
      .sort(([a], [b]) => (keyOf(a) < keyOf(b) ? -1 : 1))
      .map(([specifier, imports]) => {
        const hasValues = [...imports.values()].some(({ isValue }) => isValue);
        const items = [...imports]
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([name, { local, isValue }]) => {
            const binding =
              name === local
                ? name
                : `${isIdentifier(name) || /^[\p{ID_Start}][\p{ID_Continue}$]*$/u.test(name) ? name : quote(name)} as ${local}`;
            return isValue || !hasValues ? binding : `type ${binding}`;
          });
        return `import ${hasValues ? "" : "type "}${braces(items)} from ${quote(specifier)};`;
      });
    // A named import that the helpers lack would stop the module from linking, before it could say that they are too old.
    return [`import * as ${HELPERS} from "pixie-ts/wired";`, ...lines];
  }

  #withArguments(name: string, args: readonly Type[]): string {
    return args.length ? `${name}<${args.map((arg) => this.typeOf(arg)).join(", ")}>` : name;
  }

  #reference({ specifier, path: [name, ...members] }: Export, ownName: string, isValue: boolean): string {
    const wish = name === "default" ? ownName : name;
    const imports = this.#imports.get(specifier) ?? new Map<string, Imported>();
    const imported = imports.get(name) ?? { local: this.names.forImport(wish), isValue };
    imported.isValue ||= isValue;
    this.#imports.set(specifier, imports.set(name, imported));
    return members.reduce(member, imported.local);
  }
}
