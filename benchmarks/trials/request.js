import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { median } from "../harness/median.js";
import { now } from "./timing.js";

const SPANS = 15;
const REQUESTS = 40_000;

const [file, count, events = "0"] = process.argv.slice(2);
const { Request, serve } = await import(pathToFileURL(file));

/** Two requests share each singleton and no scoped object, and each chain ends in its own request, which has heard its own events. */
function check() {
  const requests = [new Request(), new Request()];
  let [a, b] = requests.map((request) => serve(request));
  for (let index = Number(count) - 1; index >= 0; index--) {
    assert.equal(a.constructor.name, `Part${index}`);
    assert.ok(a !== b && a.shared === b.shared && a.shared.constructor.name.startsWith("Single"));
    [a, b] = [a.inner, b.inner];
  }
  assert.ok(a === requests[0] && b === requests[1]);
  assert.ok(requests.every(({ heard }) => heard === Number(events)));
}

// The result is kept, so that no contender's objects can be optimised away.
const kept = [];

function timeSpan() {
  const start = now();
  for (let index = 0; index < REQUESTS; index++) kept[0] = serve(new Request());
  return (now() - start) / REQUESTS;
}

check();
const time = median(Array.from({ length: SPANS }, timeSpan));
check();
console.log(JSON.stringify({ time }));
