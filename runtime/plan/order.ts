import { CircularReferencesError } from "../errors.js";
import { needsOf, type Component } from "./steps.js";

/** A component on the walk's stack, and how many of its needs have been visited. */
interface Visit {
  readonly component: Component | undefined;
  readonly needs: readonly Component[];
  visited: number;
}

const ORDERED = -1;

/**
 * The roots and all that they need, each after its needs, without what `isSettled`. Cycles go to `issues`.
 * The walk keeps its own stack, since a chain may be far deeper than the call stack.
 */
export function buildOrder(
  roots: readonly Component[],
  isSettled: (component: Component) => boolean,
  issues: unknown[],
): Component[] {
  const order: Component[] = [];
  const stack: Visit[] = [{ component: undefined, needs: roots, visited: 0 }];
  /** Where each component that was met stands on the stack, or `ORDERED` once it has left it. */
  const depths = new Map<Component, number>();
  // The stack below this depth is part of a cycle already reported. Reporting each overlap would take quadratic time.
  let reported = 0;
  for (;;) {
    const visit = stack[stack.length - 1];
    if (visit.visited === visit.needs.length) {
      if (!visit.component) return order;
      stack.pop();
      depths.set(visit.component, ORDERED);
      order.push(visit.component);
      reported = Math.min(reported, stack.length);
      continue;
    }
    const component = visit.needs[visit.visited++];
    const depth = depths.get(component);
    if (depth === undefined) {
      if (isSettled(component)) continue;
      depths.set(component, stack.length);
      stack.push({ component, needs: needsOf(component), visited: 0 });
    } else if (depth >= reported) {
      issues.push(new CircularReferencesError(stack.slice(depth).map((member) => member.component!)));
      reported = stack.length;
    }
  }
}
