import { suite } from "uvu";
import * as assert from "uvu/assert";
import { findDrift } from "../../build/transformer/emit/drift.js";

// No compiler is known to give positions that have drifted, so this cannot be shown through an entry point.

const test = suite("the check of text edits");

const TEXT =
  "class Box { constructor(@Param size: number) {} }\nsystem.get<Box>(name /* ) */, );\nfind<Box>();\nfunction open(a) {}\nconst make = (b) => b;\nend;";
const after = (part) => TEXT.indexOf(part) + part.length;
const NONE = { decorators: [], classes: [], functions: [], calls: [], overrides: [], imports: [] };
const EDITS = {
  decorator: { decorators: [{ start: TEXT.indexOf("@"), end: after("@Param") }] },
  class: { classes: [{ position: after("Box {"), end: after("{} }") }] },
  method: {
    overrides: [
      { parameterPosition: after("number"), hasParameters: true, bodyPosition: after(") {"), end: after("{}") },
    ],
  },
  "declared function": {
    functions: [{ end: after("(a) {}"), place: { kind: "declaration", position: 0, namePosition: after("open") } }],
  },
  "function expression": {
    functions: [{ end: after("=> b"), place: { kind: "expression", start: after("make = ") } }],
  },
  "call with arguments": { calls: [{ position: after("name"), end: after(", )"), hasArguments: true }] },
  "call with none": { calls: [{ position: after("find<Box>("), end: after("find<Box>()"), hasArguments: false }] },
};

for (const [name, edits] of Object.entries(EDITS)) {
  test(`the edit of a ${name} fits its text, and no text that is shifted`, () => {
    const analysis = { ...NONE, ...edits };
    assert.is(findDrift(TEXT, analysis), undefined);
    for (const shift of [1, 2, 3])
      for (const text of [" ".repeat(shift) + TEXT, TEXT.slice(shift)])
        assert.type(findDrift(text, analysis), "number");
  });
}

test.run();
