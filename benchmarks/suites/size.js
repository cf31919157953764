import { readFileSync } from "node:fs";
import { compileWired } from "../harness/wire.js";
import { benchmarks } from "../harness/workspace.js";
import { pixieWired, properties } from "../programs/containers.js";
import { lines, range } from "../programs/graph.js";
import { measureSize } from "../size.js";

/** A chain of ten components. One fires an event, two observe it, and two have to be disposed. */
function tenComponents(hasFactory) {
  const parts = range(10).map((index) => ({ index, name: `Part${index}`, key: `part${index}` }));
  const write = ({ index, name }) => `
    class ${name} {
      ${index ? `constructor(readonly inner: Component<Part${index - 1}>${index === 9 ? ", readonly fire: Event<Happened>" : ""}) {}` : ""}
      ${index === 3 || index === 6 ? "on(event: Observes<Happened>) { console.log(event); }" : ""}
      ${hasFactory && !index ? `static async open(): Factory<Promise<${name}>> { return new ${name}(); }` : ""}
      ${index < 2 ? "[Symbol.dispose]() { console.log(this); }" : ""}
    }`;
  return { parts, classes: `${pixieWired.header} class Happened {} ${lines(parts, write)}` };
}

/** What the wiring and its helpers add to a bundle of the classes alone. */
function measureWired(form, hasFactory) {
  const { parts, classes } = tenComponents(hasFactory);
  const sizeWith = (main) => {
    const program = compileWired("size/pixie-wired", { classes, properties: properties(parts), main }, pixieWired);
    return measureSize(readFileSync(program, "utf8"), benchmarks)[form];
  };
  return (
    sizeWith("export default [Happened, wire];") -
    sizeWith(`export default [Happened, ${parts.map(({ name }) => name)}];`)
  );
}

export default {
  cases: ["minified", "gzipped"],
  contenders: [
    { name: "pixie", role: "ours", source: 'export { System } from "pixie-ts";' },
    pixieWired,
    { ...pixieWired, name: "pixie-wired-async", hasFactory: true },
    {
      name: "tsyringe",
      role: "peer",
      source: 'import "reflect-metadata"; export { container, inject, singleton } from "tsyringe";',
    },
    { name: "inversify", role: "peer", source: 'export { Container, inject, injectable } from "inversify";' },
    { name: "awilix", role: "peer", source: 'export { asClass, createContainer } from "awilix";' },
    { name: "typed-inject", role: "peer", source: 'export { createInjector } from "typed-inject";' },
    { name: "needle-di", role: "peer", source: 'export { Container, inject, injectable } from "@needle-di/core";' },
    { name: "wessberg-di", role: "peer", source: 'export { DIContainer } from "@wessberg/di";' },
  ],
  metrics: [{ key: "size", title: "Size in a browser bundle", unit: "bytes" }],
  isExact: true,

  prepare(form, { source, isWired, hasFactory }) {
    return () => ({ size: isWired ? measureWired(form, hasFactory) : measureSize(source, benchmarks)[form] });
  },

  targets: (results) => [
    results.versus("System, gzipped", "size", "gzipped", "pixie", "inversify", 1),
    {
      title: "A wired app of 10 components beyond its classes, gzipped",
      value: results.figure("size", "gzipped", "pixie-wired"),
      limit: 1179,
      unit: "bytes",
    },
  ],
};
