/**
 * The newest format of wiring that these helpers can run. People commit their wirings and then upgrade, so that a released
 * helper never changes what it takes or does. A release that adds one raises this number.
 *
 * Each wiring compares it with its own, since older helpers could not word the error. Those of format 1 have no number.
 */
export const FORMAT: number = 2;
