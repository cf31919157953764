import { CircularReferencesError } from "./errors.js";
import { Component, State } from "./registry.js";

/** The components that one is given directly. */
export function needsOf({ inputs }: Component): Component[] {
  const needs: Component[] = [];
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    if (input instanceof Component) needs.push(input);
    else if (input.members) for (const member of input.members) needs.push(member);
  }
  return needs;
}

/**
 * The roots and all that they need, if not started yet, each after its needs. Cycles go to `issues`.
 * The walk keeps its own stack, since a chain may be far deeper than the call stack.
 */
export function buildOrder(roots: readonly Component[], issues: unknown[]): Component[] {
  const order: Component[] = [];
  const stack: Component[] = [];
  const remaining: Component[][] = [roots.slice().reverse()];
  // The stack up to here is part of a cycle already reported. Reporting each overlap would take quadratic time.
  let reported = 0;
  while (remaining.length) {
    const next = remaining[stack.length].pop();
    if (!next) {
      remaining.pop();
      const done = stack.pop();
      if (done) {
        done.state = State.Ordered;
        order.push(done);
        reported = Math.min(reported, stack.length);
      }
    } else if (next.state === State.Planned) {
      next.state = State.Visiting;
      next.depth = stack.push(next) - 1;
      remaining.push(needsOf(next).reverse());
    } else if (next.state === State.Visiting && next.depth >= reported) {
      issues.push(new CircularReferencesError(stack.slice(next.depth)));
      reported = stack.length;
    }
  }
  for (let index = 0; index < order.length; index++) order[index].state = State.Planned;
  return order;
}
