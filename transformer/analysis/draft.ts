import { collectionOf } from "../../runtime/conversion.js";
import type { Fact, Facts, TypeRef } from "../../runtime/descriptor.js";
import { makeType } from "../../runtime/types.js";
import type { CheckerSymbol, CheckerType } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import { mayBeBuildable, parserOf } from "./construction.js";
import type { FileContext } from "./context.js";
import type { ClassLink } from "./result.js";
import { argsOf, headOf } from "./type-reader.js";

export function isCollection(ref: TypeRef): boolean {
  return typeof ref === "object" && collectionOf(makeType(ref[0])) !== undefined;
}

/** The facts and links of one descriptor or token, gathered while its types are read. */
export class Draft {
  readonly links: ClassLink[] = [];
  /** A link is to a class in a function, and means another class each time that the function runs. */
  hasLocalLink: boolean = false;
  readonly #facts: Map<string, Fact> = new Map();
  readonly #described: Set<string> = new Set();
  readonly #visited: Set<CheckerType> = new Set();

  constructor(
    readonly context: FileContext,
    /** The class or the call. */
    readonly site: Node,
  ) {}

  /** Sorted, so that the order of reading does not show. */
  facts(): { facts?: Facts } {
    const entries = [...this.#facts].sort(([a], [b]) => (a < b ? -1 : 1));
    return entries.length ? { facts: Object.fromEntries(entries) } : {};
  }

  /** Notes all that is known of a type that a value has. */
  describe(ref: TypeRef): TypeRef {
    const id = headOf(ref);
    if (typeof id === "string" && !this.#described.has(id)) {
      this.#described.add(id);
      const fact = this.#factOf(id);
      this.#note(id, fact);
      fact.supers?.forEach((parent) => this.describe(parent));
    }
    argsOf(ref).forEach((arg) => this.describe(arg));
    return ref;
  }

  /** Notes what it takes to look for a type. Its own supertypes play no part in that. */
  ask(ref: TypeRef): TypeRef {
    const id = headOf(ref);
    if (id === "#Extends") return this.ask(argsOf(ref)[0]);
    if (isCollection(ref) || id === "|" || id === "&")
      return [id as string, ...argsOf(ref).map((arg) => this.ask(arg))];
    if (typeof id === "string") {
      const { variance } = this.#factOf(id);
      this.#note(id, variance ? { variance } : {});
    }
    argsOf(ref).forEach((arg) => this.describe(arg));
    return ref;
  }

  /** Links the type's class if the runtime may have to auto-create it. */
  linkComponent(type: CheckerType, written?: Node): void {
    const found = this.classOf(type);
    if (found && mayBeBuildable(this.context.program, ...found)) this.link(...found, written);
  }

  /** Links the value classes in the type of a `@Param`. */
  linkValues(type: CheckerType, written?: Node): void {
    const { compiler, types } = this.context.program;
    const shape = compiler.shapeOf(type);
    const found = this.classOf(type);
    if (found) {
      const id = types.idOf(found[0]);
      const parse = id === "URL" ? undefined : parserOf(this.context.program, ...found);
      if (parse && this.link(...found, written)) this.#note(id, { parse });
      return;
    }
    if (this.#visited.has(type)) return;
    this.#visited.add(type);
    let parts: readonly CheckerType[] = [];
    if (shape.kind === "union") parts = shape.members;
    else if (shape.kind === "named") parts = isCollection([types.idOf(shape.symbol)]) ? shape.args : [];
    else if (shape.kind === "anonymous") parts = compiler.indexedTypes(type);
    for (const part of parts) this.linkValues(part, written);
  }

  classOf(type: CheckerType): [CheckerSymbol, Node] | undefined {
    const { compiler, syntax, types } = this.context.program;
    const shape = compiler.shapeOf(type);
    const declaration = shape.kind === "named" ? types.declarationOf(shape.symbol) : undefined;
    return shape.kind === "named" && syntax.isClass(declaration) ? [shape.symbol, declaration!] : undefined;
  }

  link(symbol: CheckerSymbol, declaration: Node, written?: Node): boolean {
    const { program, linker } = this.context;
    const id = program.types.idOf(symbol);
    if (this.links.some((link) => link.id === id)) return true;
    const path = linker.pathTo(symbol, declaration, this.site, written);
    if (path) this.links.push({ id, path });
    this.hasLocalLink ||= !!path && !program.syntax.is(declaration.parent, "SourceFile", "ModuleBlock");
    return !!path;
  }

  #factOf(id: string): Fact {
    const { compiler, types, facts } = this.context.program;
    const symbol = types.symbols.get(id);
    for (const declaration of symbol ? compiler.declarationsOf(symbol) : [])
      this.context.declaringFiles.add(declaration.getSourceFile().fileName);
    return facts.factOf(id);
  }

  #note(id: string, fact: Fact): void {
    if (Object.keys(fact).length) this.#facts.set(id, { ...this.#facts.get(id), ...fact });
  }
}
