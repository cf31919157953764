import type { Call } from "../../engine/call.js";
import type { Component, Input } from "../../plan/steps.js";
import { produce } from "../construction.js";
import type { Frame, Layout } from "./frame.js";

type Constructor = new (...args: unknown[]) => unknown;

interface Construction {
  readonly component: Component;
  readonly target: Constructor;
  /** The cell of each argument. There are none if some argument has to be worked out in each call. */
  readonly sources: readonly number[] | undefined;
}

/** Most constructors take few arguments, and are called far sooner without an array for them. */
function construct(target: Constructor, cells: readonly unknown[], from: readonly number[]): unknown {
  switch (from.length) {
    case 0:
      return new target();
    case 1:
      return new target(cells[from[0]]);
    case 2:
      return new target(cells[from[0]], cells[from[1]]);
    case 3:
      return new target(cells[from[0]], cells[from[1]], cells[from[2]]);
    case 4:
      return new target(cells[from[0]], cells[from[1]], cells[from[2]], cells[from[3]]);
  }
  return new target(...from.map((cell) => cells[cell]));
}

/** Runs a plan that calls constructors alone. All that those take is numbered as a cell of one array. */
export class StraightRun {
  /** As each call finds them: room for what it makes, room for its arguments, then singletons and values. */
  readonly #cells: unknown[];
  readonly #steps: readonly Construction[];
  readonly #argumentCount: number;
  /** The cell of the root. Only observers that need it come later. */
  readonly #root: number;

  /** The singletons that the plan needs must be built. */
  constructor({ plan: { steps, args, root }, places, binding }: Layout) {
    const cells = (this.#cells = Array.from({ length: steps.length + args.length }));
    const cellOf = (input: Input): number | undefined => {
      if (input.kind === "argument") return input.fallback ? undefined : steps.length + input.index;
      if (input.kind === "value") return input.again ? undefined : cells.push(input.value) - 1;
      if (input.kind !== "component") return undefined;
      return places.get(input) ?? cells.push(binding.slotOf(input).value) - 1;
    };
    this.#argumentCount = args.length;
    this.#root = places.get(root!)!;
    this.#steps = steps.map((component) => {
      const sources = component.inputs.map(cellOf);
      const { class: target, grouping } = component.producer!;
      const isDirect = sources.every((source) => source !== undefined);
      return { component, target: target as Constructor, sources: isDirect && !grouping ? sources : undefined };
    });
  }

  /** It returns the root. */
  run(call: Call, frame: Frame): unknown {
    const steps = this.#steps;
    const cells = this.#cells.slice();
    frame.kept = cells;
    for (let index = 0; index < this.#argumentCount; index++) cells[steps.length + index] = frame.args[index];
    for (let index = 0; index < steps.length; index++) {
      const { component, target, sources } = steps[index];
      const value = sources ? construct(target, cells, sources) : produce(component, frame, undefined);
      cells[index] = call.keep(component, value);
    }
    return cells[this.#root];
  }
}
