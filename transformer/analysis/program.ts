import type { Compiler } from "../compiler/compiler.js";
import type { Node, Syntax } from "../compiler/syntax.js";
import { Identities } from "../identity/identities.js";
import { Askers } from "./calls/askers.js";
import type { FunctionResults } from "./recognition/function-results.js";
import { FactReader } from "./types/facts.js";
import { HintReader } from "./types/hints.js";
import { Recognizer } from "./recognition/recognizer.js";
import { subclassFinder } from "./classes/subclasses.js";
import { TypeReader } from "./types/type-reader.js";

/** The readers of one program, which remember their answers from file to file. */
export class ProgramContext {
  readonly syntax: Syntax;
  readonly identities: Identities;
  readonly types: TypeReader;
  readonly facts: FactReader;
  readonly recognizer: Recognizer;
  readonly results: FunctionResults;
  readonly askers: Askers;
  readonly subclassesOf: (declaration: Node) => readonly Node[];

  constructor(readonly compiler: Compiler) {
    this.syntax = compiler.syntax;
    this.identities = new Identities(compiler);
    this.recognizer = new Recognizer(compiler, this.identities);
    this.results = this.recognizer.results;
    this.types = new TypeReader(
      compiler,
      this.identities,
      new HintReader(compiler, this.results, this.recognizer.markers),
    );
    this.facts = new FactReader(compiler, this.types, this.results);
    this.askers = new Askers(compiler, this.identities, this.types, this.recognizer);
    this.subclassesOf = subclassFinder(compiler, this.types);
  }
}
