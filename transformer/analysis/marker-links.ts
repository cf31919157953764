import { MARKED_LINK, type TypeRef } from "../../runtime/descriptor.js";
import type { Node } from "../compiler/syntax.js";
import type { FileContext } from "./context.js";
import { mixedLineageOf } from "./lineage.js";
import type { ProgramContext } from "./program.js";
import type { ClassLink } from "./result.js";
import type { DeclaredClass } from "./type-reader.js";
import { argsOf, headOf } from "./type-refs.js";

function hasOwnMarkers({ syntax, recognizer }: ProgramContext, declaration: Node): boolean {
  const members = declaration.members!.filter((member) => syntax.is(member, "Constructor", "MethodDeclaration"));
  const holders = [declaration, ...members, ...members.flatMap((member) => syntax.parametersOf(member))];
  return holders.some((holder) => recognizer.decoratorsOf(holder).length > 0);
}

/** The class or its nearest ancestor, if a declaration file shows its markers. A class in a source file is transformed. */
function markedAncestorOf(program: ProgramContext, { declaration }: DeclaredClass): Node | undefined {
  if (!declaration.getSourceFile().isDeclarationFile || !program.recognizer.markers.areInUse()) return undefined;
  return mixedLineageOf(program, declaration).find((ancestor) => hasOwnMarkers(program, ancestor.declaration))
    ?.declaration;
}

/** Lets the runtime refuse a library that has markers, but was built without the transformer. It loads no module. */
export class MarkerLinks {
  readonly #context: FileContext;
  readonly #links: ClassLink[];

  /** `links` are those of one descriptor or token. */
  constructor(context: FileContext, links: ClassLink[]) {
    this.#context = context;
    this.#links = links;
  }

  link(ref: TypeRef, written: Node | undefined): void {
    if (headOf(ref) === "&") return argsOf(ref).forEach((part) => this.link(part, written));
    const { program, linker } = this.#context;
    const found = program.types.classOf(ref);
    const marked = found && markedAncestorOf(program, found);
    if (!marked) return;
    const symbol = marked === found.declaration ? found.symbol : marked.name && program.compiler.symbolAt(marked.name);
    const path = symbol && linker.freePathTo(symbol, marked, written);
    const listed = this.#links.filter(({ id }) => id.startsWith(MARKED_LINK));
    if (path && !listed.some((link) => link.path.join() === path.join()))
      this.#links.push({ id: MARKED_LINK + listed.length, path });
  }
}
