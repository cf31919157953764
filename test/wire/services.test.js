// Random services must follow the rules of scopes, ownership, awaited events and wrappers, under a System and when wired.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { compare, sample, wireAll } from "./comparison.js";
import { compilePlain } from "./project.js";
import { CASES } from "./services/cases.js";
import { programs } from "./services/programs.js";
import { checkRules } from "./services/rules.js";
import { write } from "./services/source.js";

const cases = sample(programs, write, { seed: 3239, count: 19 });
const met = new Set();
let folder;

test.before(async () => {
  folder = await wireAll(cases, ["tracing.ts", "services/common.ts"]);
});

test("every wiring passes the strictest type check", () => {
  assert.equal(compilePlain(folder), []);
});

for (const each of cases) {
  test(`${each.title} follows the rules both ways, also when a step fails`, async () => {
    assert.is(each.wired.status, 0, each.wired.stderr);
    const inspect = (run) => {
      try {
        checkRules(each, run, met);
      } catch (error) {
        error.message = `Step ${run.position} fails: ${error.message}`;
        throw error;
      }
    };
    await compare(folder, each, { inspect, maxFailures: 20 });
  });
}

for (const [rule, names] of Object.entries(CASES)) {
  test(`the sample shows each case of ${rule}`, () => {
    assert.equal(
      names.filter((name) => !met.has(name)),
      [],
    );
  });
}

test.run();
