import { givenTo } from "../../plan/makers/reach.js";
import { needsOf, type Component, type Input, type MakerInput } from "../../plan/steps.js";
import type { Producer } from "../../types/class-model.js";
import { State, type Slot } from "../holdings.js";
import { dependentsFirst } from "./dependents-first.js";
import type { Singletons } from "./singletons.js";

/** How one component of a call is made. */
export interface Step {
  readonly component: Component;
  readonly producer: Producer;
  /** The cell that takes its instance. */
  readonly cell: number;
  /** The cell of each argument. There are none if some argument has to be worked out in each call. */
  readonly sources: readonly number[] | undefined;
  /** It is asynchronous, and a `Lazy` leads back to it, so that its producer may come to wait for itself. */
  mayDeadlock: boolean;
}

export function singletonsAmong(components: readonly Component[]): Component[] {
  return [...new Set(components)].filter(({ status }) => status !== "made");
}

/** The indices of the arguments that the component cannot do without. */
export function requiredArguments({ inputs }: Component): number[] {
  return inputs.flatMap((input) => (input.kind === "argument" && !input.fallback ? input.index : []));
}

/**
 * A maker's plan, bound to the slots of one System. All that a call works with is numbered as a cell of one array:
 * the arguments first, then the instances that it makes, and the singletons and the values that those take.
 */
export class Recipe {
  /** The cells as each call finds them. */
  readonly cells: unknown[];
  /** Every step, each after all that it needs. A scope's `get` may add more. */
  readonly steps: Map<Component, Step> = new Map();
  /** Those that each call runs at once. */
  readonly opening: readonly Step[];
  /** Whether any of those is asynchronous. */
  readonly waits: boolean;
  /** Whether all of those are constructors that take only cells, so that nothing can change their order. */
  readonly isStraight: boolean;
  /** The singletons that those need. */
  readonly singletons: readonly Component[];
  /** For each argument, whether one of those cannot do without it. */
  readonly required: readonly boolean[];
  readonly rootCell: number | undefined;
  hasLazy: boolean = false;
  hasEvents: boolean = false;
  readonly #system: Singletons;
  readonly #singletonCells: Map<Slot, number> = new Map();

  constructor(
    readonly plan: MakerInput,
    singletons: Singletons,
  ) {
    this.#system = singletons;
    const { args, made, steps, root } = plan;
    this.cells = args.map(() => undefined);
    this.extend(made);
    this.opening = steps.map((step) => this.steps.get(step)!);
    this.waits = this.opening.some(({ producer }) => producer.async);
    this.isStraight = this.opening.every(({ producer, sources }) => sources && producer.method === undefined);
    this.singletons = singletonsAmong([...steps.flatMap(needsOf), ...(root ? [root] : [])]);
    this.required = args.map((_, index) => steps.some((step) => requiredArguments(step).includes(index)));
    this.rootCell = root && this.#cellOf(root);
  }

  /** `made` is in build order. */
  extend(made: readonly Component[]): void {
    for (const component of made) {
      const { inputs, producer } = component;
      const sources = inputs.map((input) => this.#cellOf(input));
      const isDirect = sources.every((source) => source !== undefined);
      const cell = this.cells.push(undefined) - 1;
      this.steps.set(component, {
        component,
        producer: producer!,
        cell,
        sources: isDirect ? sources : undefined,
        mayDeadlock: false,
      });
      this.hasLazy ||= inputs.some(({ kind }) => kind === "lazy");
      this.hasEvents ||= inputs.some(({ kind }) => kind === "event");
    }
    this.fill(this.cells);
    if (!this.hasLazy) return;
    const isCycle = ([first, second]: readonly Component[]): boolean => !!second || givenTo(first).includes(first);
    for (const member of dependentsFirst([...this.steps.keys()], givenTo)
      .filter(isCycle)
      .flat())
      this.steps.get(member)!.mayDeadlock = !!member.producer!.async;
  }

  /** Puts the singletons that are built by now into `cells`, which may be those of a call that began earlier. */
  fill(cells: unknown[]): void {
    for (let cell = cells.length; cell < this.cells.length; cell++) cells.push(this.cells[cell]);
    for (const [slot, cell] of this.#singletonCells) if (slot.state === State.Built) cells[cell] = slot.value;
  }

  #cellOf(input: Input): number | undefined {
    if (input.kind === "argument") return input.fallback ? undefined : input.index;
    if (input.kind === "value") return input.again ? undefined : this.cells.push(input.value) - 1;
    if (input.kind !== "component") return undefined;
    if (input.status === "made") return this.steps.get(input)!.cell;
    const slot = this.#system.slotOf(input);
    if (!this.#singletonCells.has(slot)) this.#singletonCells.set(slot, this.cells.push(undefined) - 1);
    return this.#singletonCells.get(slot);
  }
}
