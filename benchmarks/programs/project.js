import { join } from "node:path";
import { cached } from "../harness/compile.js";
import { linkPackage, root, writeFiles } from "../harness/workspace.js";
import { layeredGraph, lines } from "./graph.js";

export const SERVICES = 500;
const { nodes } = layeredGraph(SERVICES);

/** A file with no component: types and functions, which the compiler must check all the same. */
const model = ({ index }) => `
export interface Record${index} {
  readonly id: string;
  readonly amount: number;
  readonly status: "open" | "paid" | "void";
}

export interface Port${index}<T> {
  accept(item: T): number;
}

export function total${index}(records: readonly Record${index}[]): number {
  return records.filter(({ status }) => status !== "void").reduce((sum, { amount }) => sum + amount, 0);
}

export function index${index}(records: Iterable<Record${index}>): Map<string, Record${index}> {
  return new Map([...records].map((record) => [record.id, record]));
}
`;

/** A component that has two properties and an event, needs three others by generic interface, and observes. */
const service = ({ index, name, needs }) => `
import { Component, Default, Event, Observes, Param, type Consumer } from "pixie-ts";
import { total${index}, type Port${index}, type Record${index} } from "./model${index}.js";
${lines(needs, ({ index }) => `import type { Port${index}, Record${index} } from "./model${index}.js";`)}

export class ${name} implements Port${index}<Record${index}> {
  private readonly seen: Record${index}[] = [];

  constructor(
    @Param @Default("1") readonly weight: number,
    @Param readonly label: string | undefined,
    @Event private readonly accepted: Consumer<Record${index}>,
    ${lines(needs, ({ index, key }) => `@Component readonly ${key}: Port${index}<Record${index}>,`)}
  ) {}

  accept(record: Record${index}): number {
    this.accepted(record);
    return total${index}(this.seen) * this.weight;
  }

  remember(@Observes record: Record${index}): void {
    this.seen.push(record);
  }
}
`;

/** It prints the sum of the weights, which is the number of services until one is edited. */
const main = `
import { System } from "pixie-ts";
${lines(nodes, ({ index, name }) => `import { ${name} } from "./service${index}.js";`)}

const classes = { ${nodes.map(({ name }) => name).join(", ")} };
const system = new System(Object.keys(classes).map((name) => name + " = new://" + name).join("\\n"), { classes });
const weights = Object.values<abstract new (...args: never[]) => { weight: number }>(classes).map(
  (type) => system.get(type).weight,
);
console.log(String(weights.reduce((sum, weight) => sum + weight)));
`;

const sources = Object.fromEntries([
  ["src/main.ts", main],
  ...nodes.map((node) => [`src/model${node.index}.ts`, model(node)]),
  ...nodes.map((node) => [`src/service${node.index}.ts`, service(node)]),
]);

/** The folder of a project of 1,000 files and an entry. `typescript` is the root's package that it gets by that name. */
export function project(name, { typescript, transform }) {
  const compilerOptions = {
    target: "es2022",
    module: "nodenext",
    lib: ["es2023"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    rootDir: "src",
    outDir: "out",
    plugins: transform && [{ transform }],
  };
  const files = {
    "package.json": { name: "app", type: "module" },
    "tsconfig.json": { compilerOptions, include: ["src"] },
    "nothing.cjs": "exports.default = () => () => (file) => file;\n",
    ...sources,
  };
  const folder = cached(name, files, (folder) => writeFiles(folder, files));
  linkPackage(folder, "typescript", join(root, "node_modules", typescript));
  return folder;
}
