/** A node on the walk's stack, and how many of its needs have been visited. */
interface Visit<T> {
  readonly node: T | undefined;
  readonly needs: readonly T[];
  visited: number;
}

const ORDERED = -1;

/**
 * The roots and all that they need, each after its needs, without what `isSettled`.
 * The walk keeps its own stack, since a chain may be far deeper than the call stack.
 */
export function needsFirst<T>(
  roots: readonly T[],
  needsOf: (node: T) => readonly T[],
  isSettled: (node: T) => boolean,
  onCycle?: (members: T[]) => void,
): T[] {
  const order: T[] = [];
  const stack: Visit<T>[] = [{ node: undefined, needs: roots, visited: 0 }];
  /** Where each node that was met stands on the stack, or `ORDERED` once it has left it. */
  const depths = new Map<T, number>();
  // The stack below this depth is part of a cycle already reported. Reporting each overlap would take quadratic time.
  let reported = 0;
  for (;;) {
    const visit = stack[stack.length - 1];
    if (visit.visited === visit.needs.length) {
      if (!visit.node) return order;
      stack.pop();
      depths.set(visit.node, ORDERED);
      order.push(visit.node);
      reported = Math.min(reported, stack.length);
      continue;
    }
    const node = visit.needs[visit.visited++];
    const depth = depths.get(node);
    if (depth === undefined) {
      if (isSettled(node)) continue;
      depths.set(node, stack.length);
      stack.push({ node, needs: needsOf(node), visited: 0 });
    } else if (depth >= reported) {
      onCycle?.(stack.slice(depth).map((member) => member.node!));
      reported = stack.length;
    }
  }
}
