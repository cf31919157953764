import type { TypeRef } from "../../../runtime/descriptor.js";
import { memoize, type CheckerType, type Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import { QUERIES } from "../recognition/call-names.js";
import type { Recognizer } from "../recognition/recognizer.js";
import { asTopFunction } from "../recognition/top-functions.js";
import type { TypeReader } from "../types/type-reader.js";
import { NO_BINDINGS, argsOf, headOf, isUnnamed, mentions } from "../types/type-refs.js";

/** Whether `offered` is `asked`, with any part in the place of a wildcard or a type parameter. */
function fits(offered: TypeRef, asked: TypeRef): boolean {
  if (typeof asked === "number" || ["any", "unknown", "#Extends", "#Super"].includes(headOf(asked) as string))
    return true;
  const args = argsOf(offered);
  return (
    headOf(offered) === headOf(asked) && argsOf(asked).every((arg, index) => index in args && fits(args[index], arg))
  );
}

/**
 * The types that a program asks for, or exports an alias of for others to ask for. The checker forgets an alias such as
 * `type Paid = z.infer<…>`, so a value of that type can be given its name only by looking at who uses one.
 * The first question reads every source file, so ask last.
 */
export class Askers {
  readonly #compiler: Compiler;
  readonly #identities: Identities;
  readonly #types: TypeReader;
  readonly #recognizer: Recognizer;

  constructor(compiler: Compiler, identities: Identities, types: TypeReader, recognizer: Recognizer) {
    this.#compiler = compiler;
    this.#identities = identities;
    this.#types = types;
    this.#recognizer = recognizer;
  }

  /** The names by which the type is asked for, or a union that it is a member of. */
  namesOf(type: CheckerType): TypeRef[] {
    const refs = (this.#byType().get(type) ?? []).map(this.#read);
    return refs.filter((ref) => !isUnnamed(ref) && headOf(ref) !== "|");
  }

  /** The aliases with ids of their own that are asked for, if what they stand for passes the test. */
  aliasesOf(test: (aliased: TypeRef) => boolean): TypeRef[] {
    const aliases = this.#mentions().filter((mention) => {
      const ref = this.#read(mention);
      return typeof ref === "string" && test(this.#types.read(this.#compiler.typeAt(mention), NO_BINDINGS));
    });
    return aliases.map(this.#read);
  }

  /** Whether a generic type is asked for with these arguments. */
  asksFor(offered: TypeRef): boolean {
    return this.#mentions()
      .map(this.#read)
      .some((asked) => headOf(asked) === headOf(offered) && fits(offered, asked));
  }

  /** Whether an id is a part of any type that is asked for. */
  uses(id: string): boolean {
    return this.#mentions().some((mention) => mentions(this.#read(mention), (other) => other === id));
  }

  readonly #read: (mention: Node) => TypeRef = memoize((mention: Node) => this.#types.readNode(mention, NO_BINDINGS));

  readonly #byType: (_?: void) => Map<CheckerType, Node[]> = memoize(() => {
    const compiler = this.#compiler;
    const byType = new Map<CheckerType, Node[]>();
    for (const mention of this.#mentions()) {
      const type = compiler.typeAt(mention);
      const shape = compiler.shapeOf(type);
      for (const key of shape.kind === "union" ? [type, ...shape.members] : [type]) {
        if (!byType.has(key)) byType.set(key, []);
        byType.get(key)!.push(mention);
      }
    }
    return byType;
  });

  /** Each reference to a type in what is asked for, and each exported alias. */
  readonly #mentions: (_?: void) => Node[] = memoize(() => {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const found: Node[] = [];
    const collect = (node: Node): void => {
      if (syntax.is(node, "TypeReference", "TypeQuery", "ImportType")) found.push(node);
    };
    const sites: Node[] = [];
    for (const fileName of compiler.fileNames().filter((name) => this.#identities.mayHaveDescriptors(name))) {
      compiler.filesRead.push(fileName);
      syntax.walk(compiler.sourceFile(fileName)!, (node) => {
        if (this.#mayAsk(node)) sites.push(node);
        return !syntax.is(node, "TypeAliasDeclaration");
      });
    }
    const { markers } = this.#recognizer;
    if (markers.areInUse()) {
      const parameters = sites.filter((node) => syntax.is(node, "Parameter"));
      const names = parameters.flatMap(({ type }) => markers.namesIn(type!));
      const ofPatterns = parameters.filter((node) => syntax.isDestructured(node)).map(({ type }) => type!);
      compiler.prepare(names, ofPatterns);
    }
    for (const site of sites) {
      if (syntax.is(site, "TypeAliasDeclaration")) found.push(site);
      else for (const asked of this.#typesAskedBy(site)) syntax.walk(asked, collect);
    }
    compiler.prepare([], found);
    return found;
  });

  /** By the syntax alone: an exported alias, a query with a type, or a parameter of a class or of a function at the top. */
  #mayAsk(node: Node): boolean {
    const { syntax } = this.#compiler;
    const recognizer = this.#recognizer;
    switch (syntax.kind(node)) {
      case "TypeAliasDeclaration":
        return syntax.has(node, "ExportKeyword") && !node.typeParameters;
      case "CallExpression": {
        const name = node.typeArguments?.length ? (recognizer.calleeOf(node).text ?? "") : "";
        return QUERIES.has(name) || name === "typeOf";
      }
      case "Parameter":
        if (!node.type || syntax.isClass(node.parent.parent)) return !!node.type;
        return recognizer.markers.areInUse() && !!asTopFunction(syntax, node.parent);
      default:
        return false;
    }
  }

  #typesAskedBy(node: Node): Node[] {
    const { syntax } = this.#compiler;
    const recognizer = this.#recognizer;
    if (syntax.is(node, "CallExpression")) return [node.typeArguments![0]];
    const isHidden = syntax.isClass(node.parent.parent) && recognizer.hidesDecorators(node);
    const inlets = isHidden || recognizer.decoratorsOf(node).length ? recognizer.inletsOf(node) : [];
    return inlets.flatMap((inlet) => recognizer.annotationOf(inlet) ?? []);
  }
}
