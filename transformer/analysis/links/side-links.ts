import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { mixedLineageOf } from "../classes/lineage.js";
import type { ProgramContext } from "../program.js";
import type { ClassLink } from "../result.js";
import type { DeclaredClass } from "../types/type-reader.js";
import { argsOf, headOf } from "../types/type-refs.js";

// The ids of links to classes that the runtime only looks at. An ordinary link would also let it build the class.
// `class-model.ts` and `marked-classes.ts` in `runtime/types/` read them.

/** Before a type's id: the class by which the components of that type are known if it has no descriptor. */
const KNOWN_BY = "=";
/** Before 0, 1, 2…: the classes that are declared with markers, and so must have a descriptor. */
const MARKED = "!";
/** Before 0, 1, 2…: the classes whose observers may have been copied onto the class of a value. */
const COPIED = "+";

function hasOwnMarkers({ syntax, recognizer }: ProgramContext, declaration: Node): boolean {
  const members = declaration.members!.filter((member) => syntax.is(member, "Constructor", "MethodDeclaration"));
  const holders = [declaration, ...members, ...members.flatMap((member) => syntax.parametersOf(member))];
  return holders.some((holder) => recognizer.decoratorsOf(holder).length > 0);
}

/** The class or its nearest ancestor, if a declaration file shows its markers. A class in a source file is transformed. */
export function markedAncestorOf(program: ProgramContext, { declaration }: DeclaredClass): Node | undefined {
  if (!declaration.getSourceFile().isDeclarationFile || !program.recognizer.markers.areInUse()) return undefined;
  return mixedLineageOf(program, declaration).find((ancestor) => hasOwnMarkers(program, ancestor.declaration))
    ?.declaration;
}

/** Adds those links to one descriptor or token. */
export class SideLinks {
  readonly #context: FileContext;
  readonly #site: Node;
  readonly #links: ClassLink[];

  constructor(context: FileContext, site: Node, links: ClassLink[]) {
    this.#context = context;
    this.#site = site;
    this.#links = links;
  }

  /** For a type that is looked for and not built. A class says nothing of type arguments, so it serves no generic type. */
  linkKnownBy(ref: TypeRef, written: Node | undefined): void {
    const { program, linker } = this.#context;
    const found = program.types.classOf(ref);
    const isDeclared = found?.declaration.getSourceFile().isDeclarationFile;
    if (isDeclared && !program.identities.ownName(found.declaration) && !argsOf(ref).length) {
      const isLinked = this.#has(found.id) || this.#has(KNOWN_BY + found.id);
      const path = !isLinked && linker.cheapPathTo(found.declaration, written);
      if (path) this.#links.push({ id: KNOWN_BY + found.id, path });
    }
    this.linkMarked(ref, written);
  }

  /** Lets the runtime refuse a library that has markers, but was built without the transformer. It loads no module. */
  linkMarked(ref: TypeRef, written: Node | undefined): void {
    if (headOf(ref) === "&") return argsOf(ref).forEach((part) => this.linkMarked(part, written));
    const { program, linker } = this.#context;
    const found = program.types.classOf(ref);
    const marked = found && markedAncestorOf(program, found);
    if (!marked) return;
    const symbol = marked === found.declaration ? found.symbol : marked.name && program.compiler.symbolAt(marked.name);
    const path = symbol && linker.freePathTo(marked, written);
    if (!path) return;
    this.#append(MARKED, path);
    // By its id the runtime tells a class that a decorator has replaced from one that was never transformed.
    const id = KNOWN_BY + program.types.idOf(symbol);
    if (!this.#has(id)) this.#links.push({ id, path });
  }

  /** As `linkMarked`, for a library's function, which is linked already. */
  linkMarkedFunction(path: readonly string[]): void {
    this.#append(MARKED, path);
  }

  /** For a class with observers that a value has the type of. Its module is loaded already, since the value exists. */
  linkCopied({ declaration }: DeclaredClass, written: Node | undefined): void {
    const { linker } = this.#context;
    const isHere = declaration.getSourceFile() === this.#context.file;
    const path = isHere ? linker.pathTo(declaration, this.#site, written) : linker.freePathTo(declaration, written);
    this.#append(COPIED, path);
  }

  /** As `linkCopied`, for a class in an intersection, which is what a mixin gives. That is worth an import. */
  linkIngredient({ declaration }: DeclaredClass, written: Node | undefined): void {
    const { linker } = this.#context;
    const isSource = !this.#context.program.syntax.isAmbient(declaration);
    const path = isSource
      ? (linker.pathTo(declaration, this.#site, written) ?? linker.directPathTo(declaration))
      : linker.freePathTo(declaration, written);
    this.#append(COPIED, path);
  }

  #has(id: string): boolean {
    return this.#links.some((link) => link.id === id);
  }

  #append(list: string, path: readonly string[] | undefined): void {
    const listed = this.#links.filter(({ id }) => id.startsWith(list));
    if (path && !listed.some((link) => link.path.join() === path.join()))
      this.#links.push({ id: list + listed.length, path });
  }
}
