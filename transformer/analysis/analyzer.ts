import type { Compiler } from "../compiler/compiler.js";
import type { SourceFile } from "../compiler/syntax.js";
import { readCall } from "./calls.js";
import { readClass } from "./classes.js";
import { FileContext } from "./context.js";
import { DemandReader } from "./demands.js";
import { problems } from "./diagnostics.js";
import { readOverrides } from "./overrides.js";
import { ProgramContext } from "./program.js";
import type { Decorator } from "./recognizer.js";
import type { CallEdit, FileAnalysis } from "./result.js";
import { findSites } from "./sites.js";

function whereItBelongs({ syntax }: ProgramContext, { name, node }: Decorator): string {
  if (name === "Factory" || name === "Builder") return "Put it once on a public static method.";
  if (name === "Scoped") return "Put it once on a class: the component's own, or the one that has its @Factory.";
  if (name === "Observes") return "Put it on the one parameter of a public method.";
  if (name === "Default" || name === "Nullable") return "Put it once beside @Param or @Component.";
  return syntax.is(node.parent, "Parameter")
    ? "Put it on a parameter of a constructor, a @Factory or a @Builder, or on the one parameter of a public method of a class that has build() or is abstract."
    : "Only parameters are injected: move it to one of the constructor's.";
}

/** Reads the files of one program. It changes nothing: a host applies what it returns. */
export class Analyzer {
  readonly #program: ProgramContext;
  readonly #demands: DemandReader;

  constructor(compiler: Compiler) {
    this.#program = new ProgramContext(compiler);
    this.#demands = new DemandReader(this.#program);
  }

  analyze(file: SourceFile): FileAnalysis {
    const program = this.#program;
    const context = new FileContext(program, this.#demands, file);
    const sites = findSites(program, file);
    const { decorators } = sites;
    const classes = sites.classes.map((declaration, index) => readClass(context, declaration, index));
    const calls: CallEdit[] = [];
    for (const call of sites.calls) {
      const edit = readCall(context, call, calls.length);
      if (edit) calls.push(edit);
    }
    for (const decorator of decorators.filter(({ node }) => !context.understood.has(node))) {
      const subject = context.subjectOf(decorator.node.parent);
      context.report(
        decorator.node,
        problems.idleDecorator(decorator.name, subject, whereItBelongs(program, decorator)),
      );
    }

    return {
      decorators: decorators.map(({ node }) => ({ start: node.getStart(), end: node.end })),
      classes,
      calls,
      overrides: sites.classes.flatMap((declaration) => readOverrides(program, declaration, context.forwarders)),
      imports: context.linker.imports,
      diagnostics: context.diagnostics.sort((a, b) => a.start - b.start || a.code - b.code),
    };
  }
}
