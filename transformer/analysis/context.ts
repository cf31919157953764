import type { Node, SourceFile } from "../compiler/syntax.js";
import type { Decorator } from "./recognition/decorator.js";
import type { DemandReader } from "./links/demands.js";
import type { Problem } from "./diagnostics.js";
import { Linker } from "./links/links.js";
import type { ProgramContext } from "./program.js";
import { asTopFunction } from "./recognition/top-functions.js";
import type { Diagnostic } from "./result.js";

/** What the analysis of one file gathers. */
export class FileContext {
  readonly diagnostics: Diagnostic[] = [];
  /** Our decorators and markers that have been read. Any other stands where it does nothing. */
  readonly understood: Set<Decorator> = new Set();
  /** The overrides of the System's methods that pass their caller's token on. */
  readonly forwarders: Set<Node> = new Set();
  readonly linker: Linker;

  constructor(
    readonly program: ProgramContext,
    readonly demands: DemandReader,
    readonly file: SourceFile,
  ) {
    this.linker = new Linker(program.compiler, program.identities, file);
  }

  report(node: Node, problem: Problem): void {
    this.diagnostics.push(this.place(node, problem));
  }

  place(node: Node, [code, message]: Problem): Diagnostic {
    const start = node.getStart();
    const { line, character } = this.file.getLineAndCharacterOfPosition(start);
    return {
      code,
      message,
      fileName: this.file.fileName,
      start,
      end: node.end,
      line: line + 1,
      column: character + 1,
    };
  }

  /** A parameter, a function, a member or a class, as a message names it. */
  subjectOf(node: Node): string {
    const { syntax, identities } = this.program;
    if (syntax.isClass(node)) return identities.nameOf(node);
    if (syntax.is(node, "Constructor")) return this.subjectOf(node.parent);
    const top = node.parameters && asTopFunction(syntax, node);
    if (top) return syntax.nameOf(top.declaration) ?? syntax.nameOf(node) ?? "the default export";
    const named = node.propertyName ?? node.name;
    const written = named && node.getSourceFile().text.slice(named.getStart(), named.end);
    // A pattern may run over several lines, and a message is one.
    const name = written?.replace(/\s+/g, " ") ?? (node.parameters ? "a function" : "this statement");
    if (syntax.is(node, "Parameter")) return `Parameter "${name}" of ${this.subjectOf(node.parent)}`;
    if (syntax.is(node, "BindingElement")) return `Member "${name}" of ${this.subjectOf(node.parent.parent.parent)}`;
    return syntax.isClass(node.parent)
      ? `${this.subjectOf(node.parent)}.${name}${syntax.is(node, "MethodDeclaration") ? "()" : ""}`
      : name;
  }
}
