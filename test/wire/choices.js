// Weighted choices, for the generators of programs.

import fc from "fast-check";

/** One of the keys, each as often as its weight says. */
export const often = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));

/** A value once in `odds` times, and else `undefined`. */
export const rarely = (arbitrary, odds) =>
  fc.tuple(fc.nat(odds - 1), arbitrary).map(([roll, value]) => (roll ? undefined : value));

/** A roll for `pick`. */
export const index = fc.nat(20);

export const pick = (among, roll) => among[roll % among.length];
