import type { Compiler } from "../compiler/compiler.js";
import type { Node, SourceFile } from "../compiler/syntax.js";
import { importedNames, mayBeOurs, readCall } from "./calls.js";
import { readClass } from "./classes.js";
import { FileContext, ProgramContext } from "./context.js";
import { problems } from "./diagnostics.js";
import type { Decorator } from "./recognizer.js";
import type { CallEdit, FileAnalysis } from "./result.js";

/** The nodes of a file that may concern us, found without the checker. */
interface Sites {
  readonly classes: Node[];
  readonly calls: Node[];
  readonly decorators: Node[];
}

function findSites(program: ProgramContext, file: SourceFile): Sites {
  const { syntax } = program;
  const sites: Sites = { classes: [], calls: [], decorators: [] };
  const imported = importedNames(file);
  syntax.walk(file, (node) => {
    switch (syntax.kind(node)) {
      case "ClassDeclaration":
      case "ClassExpression":
        if (!syntax.isAmbient(node)) sites.classes.push(node);
        return true;
      case "CallExpression":
        if (!syntax.is(node.parent, "Decorator") && mayBeOurs(program, node, imported)) sites.calls.push(node);
        return true;
      case "Decorator":
        sites.decorators.push(node);
        return true;
      case "ImportDeclaration":
      case "InterfaceDeclaration":
      case "TypeAliasDeclaration":
        return false;
      default:
        return true;
    }
  });
  return sites;
}

function prepare({ compiler, syntax, recognizer }: ProgramContext, { classes, calls, decorators }: Sites): void {
  const annotations = new Set(
    decorators.flatMap(({ parent }) => (syntax.is(parent, "Parameter") ? (parent.type ?? []) : [])),
  );
  compiler.prepare(
    [
      ...[...decorators, ...calls].map((node) => recognizer.calleeOf(node)),
      ...classes.flatMap(({ name }) => name ?? []),
    ],
    [...annotations, ...classes.flatMap((declaration) => syntax.heritageOf(declaration))],
  );
}

function whereItBelongs({ syntax }: ProgramContext, { name, node }: Decorator): string {
  if (name === "Factory" || name === "Builder") return "Put it once on a public static method.";
  if (name === "Observes") return "Put it on the one parameter of a public method.";
  if (name === "Default" || name === "Nullable") return "Put it once beside @Param or @Component.";
  return syntax.is(node.parent, "Parameter")
    ? "Put it on a parameter of a constructor, a @Factory or a @Builder, or on the one parameter of a public method of a class that has build() or is abstract."
    : "Only parameters are injected: move it to one of the constructor's.";
}

/** Reads the files of one program. It changes nothing: a host applies what it returns. */
export class Analyzer {
  readonly #program: ProgramContext;

  constructor(compiler: Compiler) {
    this.#program = new ProgramContext(compiler);
  }

  analyze(file: SourceFile): FileAnalysis {
    const program = this.#program;
    const context = new FileContext(program, file);
    const sites = findSites(program, file);
    prepare(program, sites);

    const classes = sites.classes.map((declaration) => readClass(context, declaration));
    const calls: CallEdit[] = [];
    for (const call of sites.calls) {
      const edit = readCall(context, call, calls.length);
      if (edit) calls.push(edit);
    }
    const decorators = [...new Set(sites.decorators.map(({ parent }) => parent))].flatMap(
      program.recognizer.decoratorsOf,
    );
    for (const decorator of decorators.filter(({ node }) => !context.understood.has(node))) {
      const subject = context.subjectOf(decorator.node.parent).replace(/^Parameter/, "parameter");
      context.report(
        decorator.node,
        problems.idleDecorator(decorator.name, subject, whereItBelongs(program, decorator)),
      );
    }

    return {
      decorators: decorators.map(({ node }) => ({ start: node.getStart(), end: node.end })),
      classes,
      calls,
      imports: context.linker.imports,
      diagnostics: context.diagnostics.sort((a, b) => a.start - b.start || a.code - b.code),
      declaringFiles: [...context.declaringFiles],
    };
  }

  /** The manifest and the barrels that decide the ids of the types that a file declares. */
  namingInputsOf(fileName: string): string[] {
    return this.#program.identities.inputsOf(fileName);
  }
}
