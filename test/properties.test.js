import { readFileSync } from "node:fs";
import { parseProperties } from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";

const test = suite("parseProperties");

// The entries are what java.util.Properties.load of OpenJDK 17 reads from each text.
for (const { name, text, entries } of JSON.parse(
  readFileSync(new URL("properties-cases.json", import.meta.url), "utf8"),
)) {
  test(name, () => {
    if (entries) assert.equal([...parseProperties(text)], entries);
    else
      assert.throws(
        () => parseProperties(text),
        (error) => error.code === "INVALID_PROPERTIES",
      );
  });
}

test("a byte-order mark is dropped", () => {
  assert.equal([...parseProperties("\uFEFFa=1")], [["a", "1"]]);
});

test("escapes are read the same way wherever they fall in a very long value", () => {
  assert.is(parseProperties(`a=${"x\\\\u\\u0041\\t".repeat(9000)}`).get("a"), "x\\uA\t".repeat(9000));
});

test("a bad escape is reported with its line and the fix", () => {
  assert.throws(
    () => parseProperties("a=1\n\npath = C:\\users"),
    ({ message }) =>
      message ===
      "line 3: \\u is not followed by four hexadecimal digits. In a Windows path, double each backslash or use forward slashes.",
  );
});

test.run();
