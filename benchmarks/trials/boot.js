import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { layeredGraph } from "../programs/graph.js";
import { now, timeRepeated } from "./timing.js";

const [file, size, ...libraries] = process.argv.slice(2);
const url = pathToFileURL(file);

/** Each class has one instance, and that holds the instances that it asked for. */
function checkWiring(instances) {
  const { nodes, top } = layeredGraph(Number(size));
  const found = new Map(top.map((node, index) => [node, instances[index]]));
  for (const [node, instance] of found) {
    assert.equal(instance.constructor.name, node.name);
    node.needs.forEach((need, index) => {
      if (!found.has(need)) found.set(need, instance[`need${index}`]);
      assert.ok(found.get(need) === instance[`need${index}`], `${need.name} was built twice`);
    });
  }
  assert.equal(found.size, nodes.length);
  return [...found.values()];
}

// Imported from beside the program, so that the names resolve as they do for it.
const imports = new URL("libraries.js", url);
writeFileSync(imports, libraries.map((name) => `import "${name}";\n`).join(""));
// The first import of a process also starts up the loader, which would count against whoever has a library.
writeFileSync(new URL("empty.js", url), "");
await import(new URL("empty.js", url));
const beforeLibrary = now();
await import(imports);

const beforeModule = now();
const { boot, reset } = await import(url);
const beforeBoot = now();
const top = boot();
const afterBoot = now();

function bootAgain() {
  reset?.();
  return boot();
}

const first = checkWiring(top);
const repeated = await timeRepeated(bootAgain);
assert.ok(
  checkWiring(bootAgain()).every((instance, index) => instance !== first[index]),
  "A repeated boot kept an instance",
);

const library = beforeModule - beforeLibrary;
const figures = { first: afterBoot - beforeModule, wiring: afterBoot - beforeBoot, repeated, library };
// A program without a library has imported an empty module, which is no part of its start.
console.log(JSON.stringify({ ...figures, cold: figures.first + (libraries.length ? library : 0) }));
