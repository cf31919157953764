import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { lines, range } from "../programs/graph.js";
import { heapUsed, now, timeRepeated } from "./timing.js";

const [file, size, shape] = process.argv.slice(2);
const { load, linksOf } = await import(pathToFileURL(file));

// A hub and an end, and the links between. In a chain each link needs the one declared after it.
const count = Number(size) - 2;
const isLast = (index) => shape === "wide" || index === count - 1;
const link = (index) => `link${index} = new://Link
link${index}.position = ${index}
link${index}.next = @${isLast(index) ? "end" : `link${index + 1}`}`;
const properties = ["hub = new://Hub", lines(range(count), link), "end = new://End"].join("\n");

function firstLoad() {
  globalThis.gc();
  const heap = heapUsed();
  const resident = process.memoryUsage.rss();
  const start = now();
  const system = load(properties);
  const first = now() - start;
  const peak = process.resourceUsage().maxRSS * 1024 - resident;
  globalThis.gc();
  const retained = heapUsed() - heap;

  const links = linksOf(system);
  assert.equal(links.length, count);
  links.forEach(({ position, next }, index) => {
    assert.equal(position, index);
    assert.ok(isLast(index) ? next.position === -1 : next === links[index + 1]);
  });
  return { first, peak, retained };
}

console.log(JSON.stringify({ ...firstLoad(), repeated: await timeRepeated(() => load(properties), 0) }));
