import { memoize, type Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import { argumentsOf, declarationsAt, followAlias, inSource, substitute, type Written } from "./annotations.js";
import { isDecoratorName, type Decorator, type DecoratorName } from "./decorator.js";

const MARKERS_FILE = /\/markers\.d\.c?ts$/;

/** To the checker these are their first type argument. */
const WRAPPERS: readonly DecoratorName[] = ["Param", "Component", "Observes", "Factory", "Builder", "Options"];

/** An annotation, taken apart. */
export interface Marking {
  readonly markers: readonly Decorator[];
  /** What is left without the markers. There are several parts in an intersection. */
  readonly rest: readonly Written[];
  /** The `null` and `undefined` that stand beside a marker in a union. */
  readonly empties: readonly Node[];
}

const UNMARKED: Marking = { markers: [], rest: [], empties: [] };

function join(...parts: readonly Partial<Marking>[]): Marking {
  return {
    markers: parts.flatMap(({ markers = [] }) => markers),
    rest: parts.flatMap(({ rest = [] }) => rest),
    empties: parts.flatMap(({ empties = [] }) => empties),
  };
}

/** Finds the types of `pixie-ts/markers` in annotations. The checker erases them, so this follows the syntax. */
export class MarkerReader {
  readonly #compiler: Compiler;
  readonly #identities: Identities;

  constructor(compiler: Compiler, identities: Identities) {
    this.#compiler = compiler;
    this.#identities = identities;
  }

  /** Whether any file imports the markers. If none does, no annotation is looked at. */
  readonly areInUse: (_?: void) => boolean = memoize(() =>
    this.#compiler.fileNames().some((name) => MARKERS_FILE.test(name) && this.#identities.isOwnFile(name)),
  );

  /** The markers of a parameter's or a property's type, of a function's return type, or of what a class implements. */
  readonly markingOf: (holder: Node) => Marking = memoize((holder: Node) => {
    if (!this.areInUse()) return UNMARKED;
    if (this.#compiler.syntax.isClass(holder)) return join({ markers: this.#ofClass(holder) });
    const marking = holder.type ? this.#read(inSource(holder.type), holder) : UNMARKED;
    // `type Visit = Page & Scoped` is for classes to implement, and as a parameter's type it is a `Page`.
    const counts = ({ name, alias }: Decorator): boolean => name !== "Scoped" || !alias;
    return { ...marking, markers: marking.markers.filter(counts) };
  });

  /**
   * The type that a parameter would have been given beside decorators, if one node says it. The checker's type of the
   * whole annotation can be less: `& Default<"…">` takes the alias off an intersection.
   */
  unmarkedTypeOf(parameter: Node): Node | undefined {
    const { markers, rest } = this.markingOf(parameter);
    return markers.length && rest.length === 1 && !rest[0].given.size ? rest[0].node : undefined;
  }

  /** The markers inside another type, as in `Component<Cart>[]`, where none has any effect. */
  buriedIn(holder: Node): Decorator[] {
    const { syntax } = this.#compiler;
    const { markers } = this.markingOf(holder);
    const buried: Decorator[] = [];
    syntax.walk(holder.type!, (node) => {
      const isNew = syntax.referenceOf(node) && !markers.some((marker) => marker.node === node);
      const found = isNew ? this.#read(inSource(node), holder).markers.filter((marker) => marker.node === node) : [];
      // Within a type that has its role, an alias that holds a marker is only a name for its type.
      const mayBeAlias = ({ name }: Decorator): boolean => !markers.length && name !== "Scoped";
      buried.push(...found.filter((marker) => mayBeAlias(marker) || this.#markerAt(node)));
      // A field is just its type, and a function type is a holder of its own.
      return !node.members && !node.parameters;
    });
    return buried;
  }

  /** The names in an annotation that will be looked up. */
  namesIn(annotation: Node): Node[] {
    const { syntax } = this.#compiler;
    const names: Node[] = [];
    syntax.walk(annotation, (node) => {
      const name = syntax.referenceOf(node);
      if (name) names.push(name);
      return !node.members && !node.parameters;
    });
    return names;
  }

  #markerAt(reference: Node): DecoratorName | undefined {
    const [declaration] = declarationsAt(this.#compiler, reference);
    const isCandidate = declaration && MARKERS_FILE.test(declaration.getSourceFile().fileName);
    const name = isCandidate ? this.#identities.ownName(declaration) : undefined;
    if (name === "AsyncEvent") return "Event";
    return isDecoratorName(name) ? name : undefined;
  }

  #read(written: Written, holder: Node): Marking {
    const { syntax } = this.#compiler;
    const bare = substitute(this.#compiler, written);
    const { node } = bare;
    let marking = UNMARKED;
    if (syntax.is(node, "IntersectionType"))
      marking = join(...node.types!.map((part) => this.#read({ ...bare, node: part }, holder)));
    else if (syntax.is(node, "UnionType")) marking = this.#readUnion(bare, holder);
    else if (syntax.referenceOf(node)) marking = this.#readReference(bare, holder);
    return marking.markers.length ? marking : join({ rest: [bare] });
  }

  #readUnion(union: Written, holder: Node): Marking {
    const { syntax } = this.#compiler;
    const isEmpty = (node: Node): boolean =>
      syntax.is(node, "UndefinedKeyword") || syntax.is(node.literal, "NullKeyword");
    const members = [...union.node.types!];
    const others = members.filter((member) => !isEmpty(member));
    if (others.length !== 1) return UNMARKED;
    return join(this.#read({ ...union, node: others[0] }, holder), { empties: members.filter(isEmpty) });
  }

  #readReference(reference: Written, holder: Node): Marking {
    const args = argumentsOf(reference);
    const name = this.#markerAt(reference.node);
    if (!name) {
      const aliased = followAlias(this.#compiler, reference);
      return aliased ? this.#read(aliased, holder) : UNMARKED;
    }
    if (name === "Scoped" && args.length) return this.#readScopedFactory(reference, args[0], holder);
    const text = name === "Default" ? args[0] : args[1];
    const marker = this.#marker(name, reference.entry ?? reference.node, holder, text && this.#textArgument(text));
    if (WRAPPERS.includes(name) && args.length) return join({ markers: [marker] }, this.#read(args[0], holder));
    return join({ markers: [marker], rest: name === "Name" || name === "Event" ? [reference] : [] });
  }

  /** `Scoped<T>` is `Factory<T>` too. Unlike the bare `Scoped`, it means the same through an alias. */
  #readScopedFactory({ entry, node }: Written, product: Written, holder: Node): Marking {
    const scoped = { ...this.#marker("Scoped", entry ?? node, holder), alias: undefined };
    return join({ markers: [scoped, this.#marker("Factory", entry ?? node, holder)] }, this.#read(product, holder));
  }

  /** An alias with a key that may be left out passes on the default of its type parameter: `never` or `string`. */
  #textArgument(written: Written): Node | undefined {
    const { syntax } = this.#compiler;
    const { node } = substitute(this.#compiler, written);
    const isLeftOut = syntax.is(node.parent, "TypeParameter") && syntax.is(node, "StringKeyword");
    return isLeftOut || syntax.is(node, "NeverKeyword") ? undefined : node;
  }

  #marker(name: DecoratorName, node: Node, holder: Node, argument?: Node): Decorator {
    const { syntax } = this.#compiler;
    const word = syntax.pathOf(syntax.referenceOf(node)).at(-1)?.text;
    return { name, isMarker: true, alias: word === name ? undefined : word, holder, node, argument };
  }

  #ofClass(declaration: Node): Decorator[] {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const base = syntax.baseOf(declaration);
    const entries = syntax.heritageOf(declaration).filter((entry) => entry !== base);
    const symbol = declaration.name && compiler.symbolAt(declaration.name);
    const merged = this.#parentsOfInterfaces(symbol ? compiler.declarationsOf(symbol) : []);
    const markers = entries.flatMap((entry) => this.#read(inSource(entry), declaration).markers);
    const others = markers.filter(({ name }) => name !== "Scoped");
    // Any number of a class's interfaces may say that it is scoped.
    const scoping = [...entries, ...merged].find((entry) => this.#isScoping(entry, new Set()));
    if (!scoping) return others;
    const marker = this.#marker("Scoped", scoping, declaration);
    return [entries.includes(scoping) ? marker : { ...marker, node: declaration.name! }, ...others];
  }

  #parentsOfInterfaces(declarations: readonly Node[]): Node[] {
    const { syntax } = this.#compiler;
    return declarations.flatMap((node) => (syntax.is(node, "InterfaceDeclaration") ? syntax.heritageOf(node) : []));
  }

  /** Whether a heritage entry is `Scoped`, or an interface that extends it. To implement a scoped class is not enough. */
  #isScoping(entry: Node, seen: Set<Node>): boolean {
    if (seen.has(entry)) return false;
    seen.add(entry);
    const compiler = this.#compiler;
    const type = compiler.typeAt(entry);
    const whole = compiler.shapeOf(type);
    return (whole.kind === "intersection" ? whole.members.map(compiler.shapeOf) : [whole]).some((shape) => {
      const declarations = shape.kind === "named" ? compiler.declarationsOf(shape.symbol) : [];
      if (declarations.some((node) => compiler.syntax.isClass(node))) return false;
      if (declarations.some((node) => this.#identities.ownName(node) === "PerScope")) return true;
      return this.#parentsOfInterfaces(declarations).some((parent) => this.#isScoping(parent, seen));
    });
  }
}
