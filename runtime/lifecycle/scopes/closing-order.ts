import { dependentsFirst } from "./dependents-first.js";

/** How the singletons of an application use each other. */
export interface Uses<T> {
  /** What it was given when it was built. */
  readonly direct: (node: T) => readonly T[];
  /** What its `Lazy` parameters give. */
  readonly lazy: (node: T) => readonly T[];
  /** What the calls of its makers are given. */
  readonly made: (node: T) => readonly T[];
  readonly hasMakers: (node: T) => boolean;
  readonly opensScopes: (node: T) => boolean;
  /** Whether its disposal would do anything. */
  readonly disposes: (node: T) => boolean;
}

/** The turn of a singleton, or of the makers that it holds. */
export interface Turn<T> {
  readonly node: T;
  readonly ofMakers: boolean;
}

/** In a cycle some use has to give way: first a `Lazy`, then a maker. The holders of makers go as early as they can. */
function untangle<T>(cycle: readonly T[], { direct, made, hasMakers }: Uses<T>): T[] {
  const holders = (nodes: readonly T[]): T[] => nodes.filter(hasMakers);
  if (cycle.length === 1 || !cycle.some(hasMakers)) return [...cycle];
  return dependentsFirst(cycle, (node) => [...direct(node), ...made(node)], holders(cycle)).flatMap((group) =>
    dependentsFirst(group, direct, holders(group)).flat(),
  );
}

/** Makers close right after their holder, or sooner if a cycle has put something that they use before that. */
function withMakers<T>(nodes: readonly T[], { made, hasMakers, disposes }: Uses<T>): Turn<T>[] {
  const turns = nodes.map((node) => ({ node, ofMakers: false }));
  for (const holder of nodes.filter(hasMakers)) {
    const used = new Set(made(holder).filter(disposes));
    const limit = turns.findIndex(({ node, ofMakers }) => !ofMakers && (node === holder || used.has(node)));
    turns.splice(turns[limit].node === holder ? limit + 1 : limit, 0, { node: holder, ofMakers: true });
  }
  return turns;
}

/** The order in which to close, each before all that it uses. `backwards` is the order of building, reversed. */
export function closingOrder<T>(backwards: readonly T[], uses: Uses<T>): Turn<T>[] {
  const usedBy = (node: T): T[] => [...uses.direct(node), ...uses.lazy(node), ...uses.made(node)];
  // A scope can be asked for any singleton, so that whoever opens scopes goes before all that it can.
  const groups = dependentsFirst(backwards, usedBy, backwards.filter(uses.opensScopes));
  return groups.flatMap((group) => withMakers(untangle(group, uses), uses));
}
