import { singletonsAmong } from "../../../runtime/lifecycle/scopes/recipe.js";
import { singletonsOf } from "../../../runtime/plan/makers/reach.js";
import type { Registry } from "../../../runtime/plan/registry.js";
import { needsOf, type Component, type MakerInput } from "../../../runtime/plan/steps.js";
import { answersOf } from "./answers.js";
import type { WiringFile } from "./file.js";
import type { Parameters } from "./parameters.js";
import type { Context, Producers } from "./producers.js";
import { array, arrow, block, mentionsIn, object, quote } from "./syntax.js";

function hasLazy({ inputs }: Component): boolean {
  return inputs.some(({ kind }) => kind === "lazy");
}

/** Whether each call runs the same constructors in the same order, so that it needs no slots. */
function isStraight({ root, made, steps }: MakerInput): boolean {
  const isPlain = (component: Component): boolean => component.producer!.method === undefined && !hasLazy(component);
  return !!root && made.length === steps.length && steps.every(isPlain);
}

function numbers(indices: readonly number[]): string | undefined {
  return indices.length ? array([...new Set(indices)].sort((a, b) => a - b).map(String)) : undefined;
}

function disposalCheck(count: number): string {
  const checks = Array.from(
    { length: count },
    (_, at) => `made[${at}][Symbol.dispose] ?? made[${at}][Symbol.asyncDispose]`,
  );
  return `(made) =>\n  ${checks.join(" ??\n  ")}`;
}

/** Writes the plan of each maker. */
export class Makers {
  readonly #file: WiringFile;
  readonly #producers: Producers;
  readonly #parameters: Parameters;
  readonly #registry: Registry;
  readonly #plans: Map<MakerInput, string> = new Map();

  constructor(file: WiringFile, producers: Producers, parameters: Parameters, registry: Registry) {
    this.#parameters = parameters;
    this.#file = file;
    this.#producers = producers;
    this.#registry = registry;
  }

  planOf(input: MakerInput): string {
    if (!this.#plans.has(input))
      this.#plans.set(input, this.#file.names.forVariable(`${input.root?.name ?? "scope"} plan`));
    return this.#plans.get(input)!;
  }

  /** The declarations of the plans that were asked for, and of those that these ask for in turn. */
  declarations(app: Context): string[] {
    const statements: string[] = [];
    for (const [input, name] of this.#plans)
      statements.push(`const ${name}: ${this.#file.helper("MakerPlan")} = ${this.#write(input, app)};`);
    return statements;
  }

  #write(input: MakerInput, app: Context): string {
    const { args, steps, isAsync, returnsScope } = input;
    const straight = isStraight(input);
    const made = straight ? steps : input.made;
    const context = this.#contextOf(made, straight, app);
    const slots = (components: readonly Component[]): string | false =>
      components.length > 0 && `() => ${array([...new Set(components)].map(app.variableOf))}`;
    return object({
      isAsync: isAsync && "true",
      returnsScope: returnsScope && "true",
      args: args.length > 0 && array(args.map(({ name }) => quote(name))),
      requires: numbers(steps.flatMap((step) => this.#parameters.requiredArguments(step))),
      needs: slots(singletonsAmong(steps.flatMap(needsOf))),
      reaches: slots(singletonsOf(input)),
      names: straight && array(made.map(({ name }) => quote(name))),
      build: straight && this.#build(input, context),
      disposes: straight && returnsScope && disposalCheck(made.length),
      define: !straight && this.#define(input, context),
      answers: returnsScope && this.#answers(input, made, app),
    });
  }

  #contextOf(made: readonly Component[], straight: boolean, app: Context): Context {
    const newName = this.#file.names.inner();
    const variables = new Map(made.map((component) => [component, newName(component.name)]));
    return {
      variableOf: (component) => variables.get(component) ?? app.variableOf(component),
      instanceOf: (component) =>
        variables.has(component) ? variables.get(component) + (straight ? "" : ".value") : app.instanceOf(component),
      consumerOf: (type, holder) => `call.holding(${app.consumerOf(type, holder)})`,
      makerOf: (inner) => `call.maker(${this.planOf(inner)})`,
      planOf: app.planOf,
    };
  }

  #build({ steps, root, returnsScope }: MakerInput, context: Context): string {
    const statements = steps.flatMap((component, index) => {
      const code = `made[${index}] = ${this.#producers.expressionOf(component, context)}`;
      if (component === root) return `${code};`;
      const check = returnsScope ? [] : [`call.checkNotDisposable(${index});`];
      return [`const ${context.variableOf(component)} = (${code});`, ...check];
    });
    return arrow(["made", "args", "call"], block(statements));
  }

  #define({ made, root }: MakerInput, context: Context): string {
    const mayDeadlock = made.some(hasLazy);
    const slots = made.map((component) =>
      this.#producers.slotOf(component, "made", context, {
        mayDeadlock: mayDeadlock && component.producer!.async && "true",
        requires: numbers(this.#parameters.requiredArguments(component)),
      }),
    );
    const ending = root ? [`return ${context.variableOf(root)};`] : [];
    const used = mentionsIn([...slots.map(({ code }) => code), ...ending].join("\n"));
    const statements = slots.map(({ code, annotation }, index) => {
      const name = context.variableOf(made[index]);
      return used.has(name) ? `const ${name}${annotation} = ${code};` : `${code};`;
    });
    return arrow(["made", "args", "call"], block([...statements, ...ending]));
  }

  #answers(input: MakerInput, order: readonly Component[], app: Context): string | undefined {
    const indexOf = (component: Component): string => String(order.indexOf(component));
    const rows = answersOf(input, this.#registry, this.#file.classes).map(({ type, name, argument, made, otherwise }) =>
      object({
        type: this.#file.valueOf(type, {}),
        name: name !== undefined && quote(name),
        argument: argument?.toString(),
        made: made.length > 0 && array(made.map(indexOf)),
        otherwise: otherwise && (otherwise.status === "made" ? indexOf(otherwise) : app.variableOf(otherwise)),
      }),
    );
    return rows.length ? `() => ${array(rows)}` : undefined;
  }
}
