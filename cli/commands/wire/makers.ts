import { append } from "../../../runtime/plan/lists.js";
import { isStraight, singletonsNeededBy, singletonsOf } from "../../../runtime/plan/makers/reach.js";
import type { FiledPlan } from "../../../runtime/plan/planner.js";
import type { Component, MakerInput } from "../../../runtime/plan/steps.js";
import type { Class } from "../../../runtime/types/type.js";
import { answersOf, type Answer } from "./answers.js";
import type { WiringFile } from "./file.js";
import { Hearing } from "./hearing.js";
import { wishFor } from "./names.js";
import type { Parameters } from "./parameters.js";
import type { Context, Producers, StepCode } from "./producers.js";
import { array, block, braces, call, column, mentionsIn, method, object, quote, type Parameter } from "./syntax.js";

/** The code within one recipe. */
interface Body extends Context {
  /** The variable of each of the maker's arguments. */
  readonly args: readonly string[];
  /** The indices of the arguments that no call can do without. */
  readonly required: readonly number[];
  readonly hearing: Hearing;
}

/** Writes the recipe of each maker. */
export class Makers {
  readonly #file: WiringFile;
  readonly #producers: Producers;
  readonly #parameters: Parameters;
  readonly #plan: FiledPlan;
  readonly #recipes: Map<MakerInput, string> = new Map();

  constructor(file: WiringFile, producers: Producers, parameters: Parameters, plan: FiledPlan) {
    this.#parameters = parameters;
    this.#file = file;
    this.#producers = producers;
    this.#plan = plan;
  }

  recipeOf(input: MakerInput): string {
    if (!this.#recipes.has(input))
      this.#recipes.set(input, this.#file.names.forVariable(`${input.root?.name ?? "scope"} recipe`));
    return this.#recipes.get(input)!;
  }

  /** A paragraph for each recipe that was asked for, and for those that these ask for in turn. */
  declarations(app: Context): string[][] {
    const paragraphs: string[][] = [];
    for (const [input, name] of this.#recipes)
      paragraphs.push([`const ${name}: ${this.#file.helper("Recipe")} = ${this.#write(input, app)};`]);
    return paragraphs;
  }

  #write(input: MakerInput, app: Context): string {
    const needs = singletonsNeededBy(input);
    const others = [...new Set(singletonsOf(input))].filter((singleton) => !needs.includes(singleton));
    const slots = (field: string, components: readonly Component[]): string[] =>
      components.length ? [`${field}: () => ${array(components.map(app.variableOf))}`] : [];
    return braces([
      ...(input.isAsync ? ["isAsync: true"] : []),
      ...(input.returnsScope ? ["returnsScope: true"] : []),
      ...slots("needs", needs),
      ...slots("reaches", others),
      this.#make(input, this.#bodyOf(input, app)),
    ]);
  }

  #bodyOf(input: MakerInput, app: Context): Body {
    const newName = this.#file.names.inner();
    const args = input.args.map(({ name }) => newName(name));
    const required = input.steps.flatMap((step) => this.#parameters.requiredArguments(step));
    const variables = new Map(input.made.map((component) => [component, newName(wishFor(component))]));
    const suffix = isStraight(input) ? "" : ".value";
    const hearing = new Hearing(this.#file, this.#plan, input, { ...app, newName }, variables);
    return {
      group: "call",
      hearing,
      args,
      required: [...new Set(required)].sort((a, b) => a - b),
      newName,
      variableOf: (component) => variables.get(component) ?? app.variableOf(component),
      instanceOf: (component) =>
        variables.has(component) ? variables.get(component) + suffix : app.instanceOf(component),
      consumerOf: (consumer, holder) =>
        `call.holding(${hearing.consumerOf(consumer) ?? app.consumerOf(consumer, holder)})`,
      argumentOf: (index, isNeeded) =>
        isNeeded && !required.includes(index) ? this.#required(args[index], input.args[index].name) : args[index],
      recipeOf: app.recipeOf,
    };
  }

  #required(variable: string, name: string): string {
    return call(this.#file.helper("required"), [variable, quote(name)]);
  }

  #make(input: MakerInput, body: Body): string {
    const { args, root, returnsScope } = input;
    const checks = body.required.map((index) => `${this.#required(body.args[index], args[index].name)};`);
    const ending = [
      ...(returnsScope ? [`${call(this.#file.helper("answer"), ["call", this.#answers(input, body)])};`] : []),
      ...(root ? [`return ${body.variableOf(root)};`] : []),
    ];
    const steps = this.#declarationsOf(input, body, ending);
    const types = args.map(({ type }, index): Parameter => [body.args[index], () => this.#file.typeOf(type)]);
    return method("make", [["call"], ...types], block([...checks, ...steps, ...ending]));
  }

  #kept(component: Component, body: Body): StepCode {
    const code = call("call.keep", [quote(component.name), this.#producers.expressionOf(component, body)]);
    return { before: [], code };
  }

  /** An object that nothing mentions gets no variable, for projects that forbid unused ones. */
  #declarationsOf(input: MakerInput, body: Body, ending: readonly string[]): string[] {
    const isKept = isStraight(input);
    const steps = input.made.map((component) =>
      isKept ? this.#kept(component, body) : this.#producers.stepOf(component, body, !input.steps.includes(component)),
    );
    const { statements } = body.hearing;
    const codes = steps.flatMap(({ before, code }) => [...before, code]);
    const used = mentionsIn([...statements, ...codes, ...ending].join("\n"));
    const declarations = steps.flatMap(({ before, code }, index) => {
      const name = body.variableOf(input.made[index]);
      return [...before, used.has(name) ? `const ${name} = ${code};` : `${code};`];
    });
    return [...statements, ...declarations];
  }

  /** The fields of a question that say where it leads. */
  #destinationOf({ argument, made, otherwise }: Answer, body: Body): Record<string, string | false | undefined> {
    const given = argument === undefined ? [] : [body.args[argument]];
    const candidates = body.required.includes(argument!) ? [] : made.map(body.variableOf);
    const gives = given[0] ?? (otherwise && body.variableOf(otherwise));
    const first = candidates.length ? [...given, ...candidates] : [];
    if (first.at(-1) === gives) first.pop();
    return { first: first.length > 0 && array(first), gives };
  }

  /** A question with no name needs no row of its own if the first with a name leads to the same. */
  #answers(input: MakerInput, body: Body): string {
    const byType = new Map<Class, Answer[]>();
    for (const answer of answersOf(input, this.#plan.registry, this.#file.classes)) append(byType, answer.type, answer);
    const leadsTo = (answer: Answer): string => object(this.#destinationOf(answer, body));
    const rows = [...byType].flatMap(([type, answers]) => {
      const needsName = answers[0].name !== undefined;
      const isCovered = !needsName && answers.length > 1 && leadsTo(answers[0]) === leadsTo(answers[1]);
      return answers.slice(+isCovered).map((answer) =>
        object({
          type: this.#file.valueOf(type, {}),
          name: answer.name !== undefined && quote(answer.name),
          needsName: needsName && "true",
          ...this.#destinationOf(answer, body),
        }),
      );
    });
    return `() => ${rows.length > 1 ? column("[", rows, "]") : array(rows)}`;
  }
}
