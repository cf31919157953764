import type { CheckerSymbol, CheckerType, Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { MarkerReader } from "../recognition/markers.js";
import type { TopFunction } from "../recognition/top-functions.js";
import type { FunctionResults } from "../recognition/function-results.js";

/**
 * How far a reading goes to name a type. Each is tried only if those before it give no name, so that a new way of naming
 * never changes an id.
 */
export const enum Reach {
  /** The declarations of types, and the producers whose results have none. */
  Declared,
  /** Also `typeof`, and an alias in the place of a generic class. */
  Values,
  /** Also default type arguments, the annotations of members, and the results of all functions. */
  All,
}

/** What the source names but the checker forgot. */
export interface Hints {
  /** Such as `type Paid = z.infer<…>`. */
  readonly aliases: Map<CheckerType, CheckerSymbol>;
  /** What follows a `typeof`. */
  readonly values: Map<CheckerType, CheckerSymbol>;
  /** The functions that follow a `typeof`. */
  readonly functions: readonly TopFunction[];
}

export const NO_HINTS: Hints = { aliases: new Map(), values: new Map(), functions: [] };

/** Finds the hints in annotations. */
export class HintReader {
  readonly #compiler: Compiler;
  readonly #results: FunctionResults;
  readonly #markers: MarkerReader;

  constructor(compiler: Compiler, results: FunctionResults, markers: MarkerReader) {
    this.#compiler = compiler;
    this.#results = results;
    this.#markers = markers;
  }

  /** The hints of an annotation, over those that are known. */
  read(written: Node, known: Hints, reach: Reach): Hints {
    const hints = {
      aliases: new Map(known.aliases),
      values: new Map(known.values),
      functions: [...this.#functionsIn(written, reach), ...known.functions],
    };
    this.#learn(written, hints, reach, new Set());
    return hints;
  }

  /** The id of a type as the result of a function. `isGeneric` if it is a class or an interface with unnamed arguments. */
  resultIdOf(type: CheckerType, isGeneric: boolean, { functions }: Hints, reach: Reach): string | undefined {
    if (isGeneric && reach < Reach.All) return undefined;
    const written = functions.find((each) => this.#results.returns(each, type));
    const found = written ?? (reach > Reach.Declared ? this.#results.originOf(type) : undefined);
    return found && this.#results.idOf(found);
  }

  #functionsIn(written: Node, reach: Reach): readonly TopFunction[] {
    return reach === Reach.All ? this.#results.mentionedIn(written) : this.#results.producersIn(written);
  }

  /** For `Dependencies["users"]`, the annotation of that member, if it counts at this reach. */
  #memberBehind(node: Node, reach: Reach): Node | undefined {
    const annotation = this.#results.annotationBehind(node);
    return annotation && (reach === Reach.All || this.#functionsIn(annotation, reach).length) ? annotation : undefined;
  }

  /** `type Users = Component<ReturnType<typeof makeUsers>>` says how to inject a product, and is no second thing. */
  #onlyMarks(alias: Node): boolean {
    const found = this.#markers.markingOf(alias).markers.length && this.#results.behindAlias(alias);
    return !!found && this.#results.isProducer(found);
  }

  /** `root` is an annotation, or the declaration of an alias. */
  #learn(root: Node, hints: Hints, reach: Reach, seen: Set<Node>): void {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const isAlias = syntax.is(root, "TypeAliasDeclaration");
    syntax.walk(isAlias ? root.name! : root, (node) => {
      const queried = syntax.queriedBy(node);
      const value = queried && !node.typeArguments && compiler.symbolAt(queried);
      if (value) hints.values.set(compiler.typeAt(node), value);
      const member = this.#memberBehind(node, reach);
      if (member && !seen.has(member)) this.#learn(member, hints, reach, seen.add(member));
      const name = isAlias ? node : syntax.referenceOf(node);
      const symbol = name && compiler.symbolAt(name);
      const alias = symbol && compiler.declarationsOf(symbol).find((each) => syntax.is(each, "TypeAliasDeclaration"));
      if (!alias || seen.has(alias)) return;
      // An alias of this alias was learnt first, and gives way.
      if (!alias.typeParameters && !this.#onlyMarks(alias)) hints.aliases.set(compiler.declaredType(symbol), symbol);
      const aliased = alias.type!;
      if (syntax.referenceOf(aliased) || aliased.types || this.#memberBehind(aliased, reach))
        this.#learn(aliased, hints, reach, seen.add(alias));
    });
  }
}
