import { CircularReferencesError } from "../errors.js";
import { Component, State, type Input } from "./registry.js";

function isCollection(input: Input): boolean {
  return input.members !== undefined;
}

/** The inputs, with each collection replaced by its members. */
function flatInputs({ inputs }: Component): readonly Input[] {
  return inputs.some(isCollection) ? inputs.flatMap((input) => input.members ?? input) : inputs;
}

/** The components that one is given directly. */
export function needsOf(component: Component): Component[] {
  return flatInputs(component).filter((input) => input instanceof Component);
}

/**
 * The roots and all that they need, if not started yet, each after its needs. Cycles go to `issues`.
 * The walk keeps its own stack, since a chain may be far deeper than the call stack.
 */
export function buildOrder(roots: readonly Component[], issues: unknown[]): Component[] {
  const order: Component[] = [];
  const stack: Component[] = [];
  // What to visit at each depth, and how far that has got. The roots are at depth 0.
  const lists: (readonly Input[])[] = [roots];
  const cursors: number[] = [0];
  // The stack up to here is part of a cycle already reported. Reporting each overlap would take quadratic time.
  let reported = 0;
  for (let depth = 0; depth >= 0;) {
    if (cursors[depth] === lists[depth].length) {
      if (depth--) {
        const done = stack.pop()!;
        done.state = State.Ordered;
        order.push(done);
        if (reported > depth) reported = depth;
      }
      continue;
    }
    const next = lists[depth][cursors[depth]++] as Component;
    if (next.state === State.Planned) {
      next.state = State.Visiting;
      next.depth = depth++;
      stack.push(next);
      lists[depth] = flatInputs(next);
      cursors[depth] = 0;
    } else if (next.state === State.Visiting && next.depth >= reported) {
      issues.push(new CircularReferencesError(stack.slice(next.depth)));
      reported = depth;
    }
  }
  for (let index = 0; index < order.length; index++) order[index].state = State.Planned;
  return order;
}
