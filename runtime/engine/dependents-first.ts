/** A node on the stack of the search, and how many of its dependents have been visited. */
interface Visit<T> {
  readonly node: T;
  readonly dependents: readonly T[];
  visited: number;
  /** Its place among the open nodes, and the earliest such place that it leads to. */
  readonly place: number;
  earliest: number;
}

function dependentsAmong<T>(order: readonly T[], usedBy: (node: T) => readonly T[]): Map<T, T[]> {
  const dependents = new Map(order.map((node): [T, T[]] => [node, []]));
  for (const node of order) for (const used of usedBy(node)) dependents.get(used)?.push(node);
  return dependents;
}

/**
 * Groups the nodes so that each group comes before all that it uses. A group is one node, or those that use each other
 * in a cycle. `order` decides whatever else is open, but that the nodes of `first` come as early as they can.
 *
 * This is Tarjan's search for strongly connected components, with its own stack, since a chain may be very long.
 */
export function dependentsFirst<T>(
  order: readonly T[],
  usedBy: (node: T) => readonly T[],
  first: readonly T[] = [],
): T[][] {
  const dependents = dependentsAmong(order, usedBy);
  const ranks = new Map(order.map((node, rank) => [node, rank]));
  const groups: T[][] = [];
  const open: T[] = [];
  /** The place of each open node, and `Infinity` for each that is in a group. */
  const places = new Map<T, number>();
  const stack: Visit<T>[] = [];

  const enter = (node: T): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    stack.push({ node, dependents: dependents.get(node)!, visited: 0, place, earliest: place });
  };
  const leave = ({ place, earliest }: Visit<T>): void => {
    stack.pop();
    if (earliest < place) {
      const outer = stack[stack.length - 1];
      outer.earliest = Math.min(outer.earliest, earliest);
      return;
    }
    const group = open.splice(place).sort((a, b) => ranks.get(a)! - ranks.get(b)!);
    for (const node of group) places.set(node, Infinity);
    groups.push(group);
  };

  for (const start of [...first, ...order]) {
    if (!places.has(start)) enter(start);
    while (stack.length) {
      const visit = stack[stack.length - 1];
      if (visit.visited === visit.dependents.length) {
        leave(visit);
        continue;
      }
      const next = visit.dependents[visit.visited++];
      if (places.has(next)) visit.earliest = Math.min(visit.earliest, places.get(next)!);
      else enter(next);
    }
  }
  return groups;
}
