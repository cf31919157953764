import { readdirSync, readFileSync } from "node:fs";
import * as assert from "uvu/assert";
import { oncePerRun } from "./shared.js";

const folder = new URL("../app/", import.meta.url);

/** The program that every host compiles. It prints its results and its descriptors. */
export const APP = Object.fromEntries(
  readdirSync(folder).map((name) => [`src/${name}`, readFileSync(new URL(name, folder), "utf8")]),
);

/** What `runFunctions` gives, in its `functions.ts`. */
export const FUNCTION_RESULTS = {
  hoisted: 20,
  counter: { shelves: 5, percent: 20, footer: "thanks" },
  label: "sticker",
  visits: ["Ada in Oslo", "Bo in Oslo"],
};

export const RESULTS = {
  processor: "card",
  all: ["adyen 💶", "card"],
  euro: "adyen 💶",
  byToken: "card",
  settings: [30, "USD", ["eu", "us"]],
  pool: 4,
  wait: 2000,
  sales: [500, 700],
  ...FUNCTION_RESULTS,
};

/** The texts of a class and of a `const` in `APP` that nothing uses. */
export const UNUSED = /nobody-asks-for-this|nobody-calls-this/;

/** What `APP` printed must be right, and the same as under every host before it. */
export function checkApp(printed) {
  const { results, descriptors } = JSON.parse(printed);
  assert.equal(results, RESULTS);
  assert.equal(descriptors[0].type, "app:src/parts#Adyen");
  const reference = oncePerRun("descriptors", () => descriptors);
  assert.equal(descriptors, reference);
}

/** Points the alias of `ALIASED` at `Disk` or `Cloud`. */
export const retarget = (name) => ({
  "src/choice.ts": `import type * as stores from "./stores.js";\nexport type Choice = stores.${name};\n`,
});

/** It prints "disk" or "cloud", by an alias that is two imports away, in files that are imported only for types. */
export const ALIASED = {
  ...retarget("Disk"),
  "src/types.ts": 'export type { Choice as Store } from "./choice.js";\n',
  "src/stores.ts": `
    export interface Disk { kind: string }
    export interface Cloud { kind: string }
    export class DiskStore implements Disk { kind = "disk"; }
    export class CloudStore implements Cloud { kind = "cloud"; }`,
  "src/archive.ts": `
    import { Component, System } from "pixie-ts";
    import { CloudStore, DiskStore } from "./stores.js";
    import type { Store } from "./types.js";
    class Archive { constructor(@Component readonly store: Store) {} }
    const system = new System("a = new://DiskStore\\nb = new://CloudStore", { classes: { CloudStore, DiskStore } });
    export const kind = system.get(Archive).store.kind;`,
  "src/main.ts": 'import { kind } from "./archive.js";\nconsole.log(kind);\n',
};

/** Type-correct, with a mistake of ours in each of two files. */
export const MISTAKEN = {
  "src/port.ts": `import { Name } from "pixie-ts";\nexport class Port { constructor(@Name readonly id: number) {} }\n`,
  "src/main.ts": `import { Param } from "pixie-ts";
import { Port } from "./port.js";
class Host { constructor(@Param readonly name: string, readonly size: number) {} }
console.log(Host, Port);\n`,
};

export const MISTAKES = [/port\.ts\(2,\d+\): error TS71007: /, /main\.ts\(3,\d+\): error TS71001: /];

export function checkRefusal({ status, output }, mistakes = MISTAKES) {
  assert.is.not(status, 0, output);
  for (const mistake of mistakes) assert.match(output, mistake);
}

const THROWER =
  `function wire(): Factory<Date> { return new Date(); } const plug = (): Factory<Date> => wire(); ` +
  `class Fuse { constructor(@Param readonly amps?: number) {} blow() { throw new Blown(plug().toJSON()); } }`;

/** It throws on a line to which the transformer adds text, below lines that the compiler drops. */
export const THROWING = {
  "src/main.ts": `import { Param } from "pixie-ts"; import type { Factory } from "pixie-ts/markers";\ninterface Dropped {\n} class Blown extends Error {}\n${THROWER}\nnew Fuse().blow();\n`,
};

export const THROWN_AT = `main.ts:4:${THROWER.indexOf("new Blown") + 1})`;
