import { suite } from "uvu";
import * as assert from "uvu/assert";
import { measureSize } from "../benchmarks/size.js";

const test = suite("size in a browser bundle");

/** An alarm against accidents, such as an import that pulls in far more than was meant. Move it when there is cause. */
const CEILING = 33_000;

test(`System is at most ${CEILING} bytes, minified and gzipped`, () => {
  const { gzipped } = measureSize();
  assert.ok(gzipped <= CEILING, `it is ${gzipped} bytes`);
});

test("a library that only declares components does not pay for the System", () => {
  const { gzipped } = measureSize('export { Component, Duration, Param, typeOf } from "pixie-ts";');
  assert.ok(gzipped <= 2_000, `it is ${gzipped} bytes`);
});

test.run();
