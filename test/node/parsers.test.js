import fc from "fast-check";
import { Duration, PixieError, Size, parseProperties } from "pixie-ts";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, deployment, load, loaded } from "./app.js";
import { writeFiles } from "../support/scratch.js";

const seed = 20301;
const anyText = fc.string({ unit: "binary" });

/** Text made of the pieces that mean something to a parser, and of any other. */
function textOf(...pieces) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 12 },
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  return fc.array(piece, { maxLength: 12 }).map((parts) => parts.join(""));
}

/** Both outcomes have to occur, or the text would not have tested the parser. */
function returnsOrThrowsOurs(text, parse, check) {
  const outcomes = new Set();
  const property = fc.property(fc.oneof(text, anyText), (sample) => {
    let value;
    try {
      value = parse(sample);
    } catch (error) {
      outcomes.add("threw");
      return assert.instance(error, PixieError);
    }
    outcomes.add("returned");
    check(value);
  });
  fc.assert(property, { seed, numRuns: 3000 });
  assert.is(outcomes.size, 2);
}

const syntax = ["\\", "\\u", "00e9", "\n", "\r", "=", ":", " ", "\t", "#", "!", "a", "\ufeff", "__proto__"];
const numbers = ["0", "1", "2.5", ".", "-", "1e9", "9".repeat(400), " ", ",", " and "];

test("parseProperties returns text or throws one of our errors", () => {
  returnsOrThrowsOurs(textOf(...syntax), parseProperties, (map) => {
    for (const part of [...map].flat()) assert.type(part, "string");
  });
});

test("Duration.parse returns a length of time or throws one of our errors", () => {
  returnsOrThrowsOurs(
    textOf(...numbers, "ms", "1s", "3 days", "µs", "constructor"),
    Duration.parse,
    ({ milliseconds }) => assert.ok(milliseconds >= 0 && Number.isFinite(milliseconds)),
  );
});

test("Size.parse returns whole bytes or throws one of our errors", () => {
  returnsOrThrowsOurs(textOf(...numbers, "b", "1kb", "3 GiB", "tb", "constructor"), Size.parse, ({ bytes }) =>
    assert.ok(bytes >= 0 && Number.isSafeInteger(bytes)),
  );
});

const escaped = (text) => text.replace(/[^a-z]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

test("escaped keys and values come back as they were", () => {
  const property = fc.property(anyText, anyText, (key, value) => {
    assert.equal([...parseProperties(`${escaped(key)}=${escaped(value)}`)], [[key, value]]);
  });
  fc.assert(property, { seed });
});

test("any text survives a .properties file, a JSON file and single quotes in a .env file", async () => {
  const at = deployment({ "app.properties": "v = new://Values" });
  const value = textOf("\n", "A=", "#", '"', " ", "export ", "é", "[a]").filter((text) => !/['\\\r\0]/.test(text));
  const property = fc.asyncProperty(value, async (text) => {
    const files = {
      "a.properties": `v.text=${escaped(text)}`,
      "a.json": { "v.text": text },
      "a.env": `V_TEXT='${text}'`,
    };
    writeFiles(at, files);
    for (const name of Object.keys(files)) {
      assert.is((await loaded({}, { at, sources: ["app.properties", name] })).get(classes.Values).text, text);
    }
  });
  await fc.assert(property, { seed, numRuns: 60 });
});

test("any file loads, or fails with our errors only", async () => {
  const at = deployment({ "app.properties": "v = new://Values" });
  const content = fc.oneof(
    textOf(...syntax, ...`"'{}[],`, "v.text=", "V_TAGS=", '{"v":', "null", "\xa0"),
    fc.uint8Array(),
  );
  const property = fc.asyncProperty(content, fc.constantFrom("a.properties", "a.env", "a.json"), async (text, name) => {
    writeFiles(at, { [name]: text });
    const { error } = await load({}, { at, sources: ["app.properties", name] });
    for (const issue of error ? error.issues : []) {
      assert.instance(issue, PixieError);
      // That code would be a fault of a reader, taken for one of the file system.
      assert.is.not(issue.code, "SOURCE_UNREADABLE");
    }
  });
  await fc.assert(property, { seed, numRuns: 400 });
});

test.run();
