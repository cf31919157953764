import { memoize, type CheckerType, type Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Decorator } from "./decorator.js";
import type { FunctionResults } from "./function-results.js";
import type { MarkerReader } from "./markers.js";

/** What an element of a pattern takes from `Options<T>`. */
export interface Member {
  /** None if it is computed, or the element is the rest. */
  readonly name: string | undefined;
  /** None if `T` has no such member. */
  readonly type: CheckerType | undefined;
  readonly isOptional: boolean;
  /** The property of `T` that has its annotation, in any file. */
  readonly property: Node | undefined;
  /** That annotation. If `T` is mapped from a module or an object of functions, it is the name of the member's function. */
  readonly written: Node | undefined;
}

const PLAIN = /^(string|number|bigint|boolean)$/;
const LISTS = /^((Readonly)?(Array|Set|Map)|Iterable)$/;
const ROLES = /^(Param|Component|Name|Event)$/;

/** Reads the members of options objects. Each stands for a parameter, and is known by its element of the pattern. */
export class MemberReader {
  readonly #compiler: Compiler;
  readonly #markers: MarkerReader;
  readonly #results: FunctionResults;

  constructor(compiler: Compiler, markers: MarkerReader, results: FunctionResults) {
    this.#results = results;
    this.#compiler = compiler;
    this.#markers = markers;
  }

  readonly of: (element: Node) => Member = memoize((element: Node) => {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const name = element.dotDotDotToken ? undefined : syntax.nameOf({ name: element.propertyName ?? element.name });
    const options = compiler.nonNullable(compiler.typeAt(element.parent.parent.type!));
    const symbol = name === undefined ? undefined : compiler.propertyOf(options, name);
    const declarations = symbol ? compiler.declarationsOf(symbol) : [];
    const property = declarations.find((node) => syntax.isProperty(node) && node.type);
    const written = property?.type ?? declarations.find((node) => syntax.is(node.name, "Identifier"))?.name;
    const isOptional = !!symbol && compiler.isOptional(symbol);
    return { name, type: symbol && compiler.typeOfValue(symbol), isOptional, property, written };
  });

  /** The markers of its property, as if the element had them. With no role among them, it has the one of its type. */
  markersOf(element: Node): Decorator[] {
    const { type, property, written } = this.of(element);
    const place = { holder: element, node: element.name! };
    const markers = (property ? this.#markers.markingOf(property).markers : []).map((each) => ({ ...each, ...place }));
    if (!type || markers.some(({ name }) => ROLES.test(name))) return markers;
    const present = this.#compiler.shapeOf(type).kind === "union" ? this.#compiler.nonNullable(type) : type;
    const isProduct = (): boolean =>
      this.#results.producersIn(written).some((found) => this.#results.returns(found, present));
    const name = this.#isPlain(present) && !isProduct() ? "Param" : "Component";
    return [{ name, isMarker: true, argument: undefined, ...place }, ...markers];
  }

  /** Whether it is a string, number or boolean type, an enum, or a collection of those. */
  #isPlain(type: CheckerType, depth: number = 0): boolean {
    const compiler = this.#compiler;
    const shape = compiler.shapeOf(type);
    // A list may be a list of itself.
    const isPlain = (part: CheckerType | undefined): boolean => !!part && depth < 5 && this.#isPlain(part, depth + 1);
    switch (shape.kind) {
      case "intrinsic":
        return PLAIN.test(shape.name);
      case "union":
        return shape.members.every(isPlain);
      case "intersection":
        return shape.members.some(isPlain);
      case "tuple":
        return shape.elements.every((element) => isPlain(element.type));
      case "named": {
        const [declaration] = compiler.declarationsOf(shape.symbol);
        const name = compiler.isModule(declaration.getSourceFile()) ? "" : (compiler.syntax.nameOf(declaration) ?? "");
        return LISTS.test(name) && isPlain(shape.args[name.endsWith("Map") ? 1 : 0]);
      }
      default:
        return shape.kind === "literal" || shape.kind === "enum";
    }
  }
}
