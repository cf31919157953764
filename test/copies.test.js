import { createRequire } from "node:module";
import * as esm from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";

const test = suite("two copies of the runtime");
const cjs = createRequire(import.meta.url)("pixie-ts");

const names = Object.keys(esm).filter((name) => /Error$|Event$|^(Pixie|Observer|Component)[A-Z]/.test(name));
const classes = names.filter((name) => name !== "Event");
const isError = (name) => name.endsWith("Error");

test("an error or an event is an instance of its class and of its base in either copy, and of nothing else", () => {
  assert.is.not(esm.PixieError, cjs.PixieError);
  assert.ok(classes.length >= 26);
  for (const [maker, asker] of [
    [esm, cjs],
    [cjs, esm],
  ]) {
    for (const made of classes) {
      const value = Object.create(maker[made].prototype);
      const expected = classes.filter((name) => name === made || (name === "PixieError" && isError(made)));
      assert.equal(
        classes.filter((name) => value instanceof asker[name]),
        expected,
      );
    }
  }
});

test("a subclass of the user's own, and values that are no errors, keep the usual meaning", () => {
  class Mine extends esm.PixieError {}
  const [mine, other] = [new Mine("a", "b"), new cjs.PixieError("a", "b")];
  assert.equal([mine instanceof Mine, mine instanceof cjs.PixieError, other instanceof Mine], [true, true, false]);
  for (const value of [null, undefined, 1, "text", new Error(), Object.create(null), esm.PixieError.prototype])
    assert.not(value instanceof cjs.PixieError);
});

test.run();
