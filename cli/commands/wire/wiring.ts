import type { Component } from "../../../runtime/plan/steps.js";
import type { Inspection } from "../../inspection.js";
import { Events } from "./events.js";
import type { WiringFile } from "./file.js";
import { Parameters } from "./parameters.js";
import { Producers, type Context } from "./producers.js";
import { Routes } from "./routes.js";
import { array, arrow, block, braces, call, keyOf, paragraphs, quote } from "./syntax.js";

/** The first line of every wiring, by which one is told from a file that must not be overwritten. */
export const HEADER = '// Written by "pixie wire". To change it, change the sources or the classes, and wire again.';

/**
 * Writes a plan as a module. Where the order of building is fixed, that is a list of `new` calls. Where it depends on
 * promises, each component has a slot.
 */
export class Wiring {
  readonly #file: WiringFile;
  readonly #isStrict: boolean;
  readonly #isAsync: boolean;
  /** Each after all that it needs. */
  readonly #steps: readonly Component[];
  readonly #variables: Map<Component, string>;
  readonly #parameters: Parameters;
  readonly #producers: Producers;
  readonly #events: Events;
  readonly #context: Context;

  constructor(file: WiringFile, inspection: Inspection, forcesAsync: boolean) {
    const { plan } = inspection;
    this.#file = file;
    this.#isStrict = !!inspection.options.strict;
    this.#isAsync = forcesAsync || plan.steps.some(({ producer }) => producer!.async);
    this.#steps = plan.steps;
    this.#variables = new Map(this.#steps.map((component) => [component, file.names.forVariable(component.name)]));

    const routes = new Routes(file, plan);
    // The System has no variable. Whatever is given it is refused.
    const variableOf = (component: Component): string => this.#variables.get(component) ?? "undefined";
    const instanceOf = (component: Component): string => variableOf(component) + (this.#isAsync ? ".value" : "");
    this.#parameters = new Parameters(file, inspection);
    this.#producers = new Producers(file, this.#parameters, routes);
    this.#events = new Events(file, routes, instanceOf);
    this.#context = { variableOf, instanceOf, consumerOf: (type) => this.#events.consumerOf(type) };
  }

  /** The text of the file. It is of no use if the file has refusals after this. */
  write(): string {
    const file = this.#file;
    const parameters = this.#parameters;
    const run = this.#isAsync ? this.#withSlots() : this.#straight();
    parameters.checkChoices();
    if (this.#isStrict && !this.#isAsync) this.#events.checkLoadIsSynchronous(this.#steps);
    const body = block([...(parameters.isEmpty ? [] : [parameters.check()]), `return ${run};`]);
    const signature = `wire(${parameters.signature()}, options?: ${file.helper("Options", false)})`;
    const names = this.#isAsync ? [] : [`const NAMES = ${array(this.#steps.map(({ name }) => quote(name)))};`];
    const lines = paragraphs(
      [HEADER],
      file.importLines(),
      parameters.isEmpty ? [] : [parameters.declaration()],
      names,
      this.#producers.declarations(),
      [`export ${this.#isAsync ? "async " : ""}function ${signature} ${body}`],
    );
    return `${lines.join("\n")}\n`;
  }

  #straight(): string {
    const statements = this.#steps.map((component, index) => {
      let code = this.#producers.expressionOf(component, this.#context);
      if (component.producer!.method !== undefined) {
        const expectation = this.#producers.expectationOf(component);
        code = call(this.#file.helper("product"), [
          "app",
          quote(component.name),
          code,
          ...(expectation === "{}" ? [] : [expectation]),
        ]);
      }
      return `const ${this.#context.variableOf(component)} = (built[${index}] = ${code});`;
    });
    const body = paragraphs(this.#preamble(), statements, [`return ${this.#components()};`]);
    return call(this.#file.helper("build"), ["NAMES", "options", arrow(["built", "app"], block(body))]);
  }

  #withSlots(): string {
    const statements = this.#steps.map(
      (component) =>
        `const ${this.#context.variableOf(component)} = ${this.#producers.slotOf(component, this.#context)};`,
    );
    const body = paragraphs(this.#preamble(), statements, [`return () => (${this.#components()});`]);
    return call(this.#file.helper("buildSlots"), ["options", arrow(["slots", "app"], block(body))]);
  }

  /** It comes first in the file, and is written last, when all the consumers and values have been asked for. */
  #preamble(): string[] {
    const mayBorrow = !this.#parameters.isEmpty && this.#steps.some(({ producer }) => producer!.method !== undefined);
    return [
      ...(mayBorrow ? ["app.borrowed = Object.values(values);"] : []),
      ...this.#events.announcements(this.#declared(), this.#isStrict),
      ...this.#events.statements,
    ];
  }

  #declared(): Component[] {
    return [...this.#steps].sort((a, b) => a.position - b.position);
  }

  /** The object of the named components. */
  #components(): string {
    const fields = this.#declared()
      .filter(({ named }) => named)
      .map((component) => {
        const key = keyOf(component.name);
        const instance = this.#context.instanceOf(component);
        if (component.name === "then" && this.#isAsync)
          this.#file.refuse("the promise of wire() would look for a method of this name", "Rename it.", { component });
        return key === instance ? key : `${key}: ${instance}`;
      });
    return braces(fields);
  }
}
