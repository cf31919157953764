import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { median } from "../harness/median.js";
import { heapUsed, timeRepeated } from "./timing.js";

const { rotate, operations, isCorrect } = await import(pathToFileURL(process.argv[2]));

/** The median passes over the few spans in which a collection ran. */
function heapGrowth(rotations) {
  const spans = Array.from({ length: 21 }, () => {
    const before = heapUsed();
    for (let count = 0; count < rotations; count++) rotate();
    return heapUsed() - before;
  });
  return median(spans);
}

assert.ok(isCorrect(), "The result is wrong");
const time = (await timeRepeated(rotate)) / operations;
assert.ok(isCorrect(), "The result is wrong once the code is optimized");

// Reading the heap's size allocates too, which the empty span cancels.
const rotations = 800 / operations;
const allocated = Math.max(0, Math.round((heapGrowth(rotations) - heapGrowth(0)) / (rotations * operations)));
console.log(JSON.stringify({ time, allocated }));
