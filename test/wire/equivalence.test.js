// The wired app and the System must do the same things in the same order, wherever users' code fails.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { compare, sample, wireAll } from "./comparison.js";
import { corners } from "./corners.js";
import { compilePlain } from "./project.js";
import { programs, write } from "./random-programs.js";

const cases = sample(programs, write, { seed: 13, count: 36 });
let folder;

test.before(async () => {
  folder = await wireAll([...cases, ...corners], ["tracing.ts"]);
});

test("every wiring passes the strictest type check", () => {
  assert.equal(compilePlain(folder), []);
});

test("most of the random programs are valid", () => {
  assert.ok(cases.filter(({ wired }) => wired.status === 0).length >= cases.length * 0.7);
});

for (const each of cases)
  test(`${each.title} has the System's trace, whichever step fails`, () => compare(folder, each));

for (const each of corners) {
  test(`${each.title} has the System's trace`, async () => {
    assert.is(each.wired.status, 0, each.wired.stderr);
    await compare(folder, each);
  });
}

test.run();
