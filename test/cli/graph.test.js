import { test } from "uvu";
import * as assert from "uvu/assert";
import { pixie } from "./command.js";

const shop = { "a.json": { pay: "new://Fake", cart: "new://Cart", ledger: "new://Ledger" } };
const graph = (format, files = shop) =>
  pixie(`graph a.json --classes ../out/app.js --classes ../out/lifecycle.js ${format && `--format ${format}`}`, files);

test("the tree shows who gets whom, and who fires and observes what", () => {
  const tree = `\
cart (Cart)
├─ processor: pay (Fake)
├─ pool: Pool
└─ fires Sale
ledger (Ledger)
├─ observes BigSale (note)
└─ observes Sale (after, audit)
`;
  assert.equal(graph(""), { status: 0, stdout: tree, stderr: "" });
});

test("Mermaid leads from the sender of an event to its observers", () => {
  const diagram = `\
flowchart LR
  c1["pay<br>Fake"]
  c2["cart<br>Cart"]
  c3["ledger<br>Ledger"]
  c4["Pool"]
  e1(["Sale"])
  e2(["BigSale"])
  c2 -->|"processor"| c1
  c2 -->|"pool"| c4
  c2 -.->|"fires"| e1
  e2 -.->|"note"| c3
  e1 -.->|"audit#32;#40;after#41;"| c3
  e1 -.->|"may be"| e2
`;
  assert.is(graph("mermaid").stdout, diagram);
});

test("JSON has the nodes and edges, with the System and what a factory's class observes", () => {
  const files = { "a.json": { old: "new://../out/legacy.cjs#Old", port: 1, slow: "new://Slow" } };
  assert.equal(JSON.parse(graph("json", files).stdout), {
    nodes: [
      { id: "c1", kind: "component", name: "system", type: "System", origin: null },
      { id: "c2", kind: "component", name: "old", type: "Old", origin: "a.json:2" },
      { id: "c3", kind: "component", name: "slow", type: "Slow", origin: "a.json:4" },
      { id: "e1", kind: "event", name: "PixieLoad" },
    ],
    edges: [
      { kind: "gets", from: "c2", to: "c1", via: "system" },
      { kind: "observes", from: "c3", to: "e1", via: "hear" },
    ],
  });
});

test("names with quotes, brackets and newlines stay text", () => {
  const name = 'a"] --> x[<b>`\n%%{\\&lt;#1; direction TB $$';
  const shown = name.replace("\n", "\\n");
  const files = { "a.json": { [name]: "new://Fake" } };
  assert.is(JSON.parse(graph("json", files).stdout).nodes[0].name, name);
  assert.is(graph("tree", files).stdout, `${shown} (Fake)\n`);

  const [, mermaid] = /^flowchart LR\n {2}c1\["((?:[a-zA-Z\d]|#\d+;)+)<br>Fake"\]\n$/.exec(
    graph("mermaid", files).stdout,
  );
  assert.is(
    mermaid.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)),
    shown.replace("\\n", "\\\u2060n").replace("$$", () => "$\u2060$"),
  );

  const [, dot] = /^digraph pixie \{\n.*\n {2}c1 \[shape=box, label="((?:[^"\\\n]|\\["\\])+)\\nFake"\];\n\}\n$/.exec(
    graph("dot", files).stdout,
  );
  assert.is(
    dot.replace(/\\(.)/g, "$1").replace(/&(\w+);/g, (_, entity) => ({ amp: "&", lt: "<" })[entity]),
    shown,
  );
});

test("a cycle is drawn, and reported at its declaration", () => {
  const { status, stdout, stderr } = graph("tree", {
    "a.json": { a: "new://Step", b: "new://Step", "a.after": "@b", "b.after": "@a" },
  });
  assert.is(status, 1);
  assert.match(stdout, /^a \(Step\)\n├─ after: b \(Step\)\n│ {2}├─ after: a \(Step\), see above\n/);
  assert.match(stderr, /^a.json:2: error CIRCULAR_REFERENCES/);
});

test("a chain deeper than the call stack is drawn whole, in lines of bounded length", () => {
  const steps = Array.from({ length: 12_000 }, (_, index) => [
    `s${index}`,
    { "": "new://Step", after: index ? `@s${index - 1}` : "" },
  ]);
  const { status, stdout } = graph("tree", { "a.json": Object.fromEntries(steps) });
  assert.is(status, 0);
  assert.is(new Set(stdout.match(/\bs\d+/g)).size, steps.length);
  assert.ok(stdout.split("\n").every((line) => line.length < 120));
});

test.run();
