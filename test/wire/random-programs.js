// Random applications, written with markers. Each part needs only earlier ones.

import fc from "fast-check";

/** How to make an event that a consumer of each type takes. */
const FIRED = {
  Base: ["new Base()", "new Sub()", "new Flagged()", "{ base: 2 }"],
  Sub: ["new Sub()", "new Flagged()"],
  Flag: ["new Flagged()", "{ flag: true }"],
  "Wrap<Base>": ["new Wrap(new Base())"],
  "Wrap<string>": ['new Wrap("text")'],
  "Base | Other": ["new Other()", "new Sub()"],
  Other: ["new Other()"],
  string: ['"text"'],
};

/** No two of one list are equally specific for any event. */
const OBSERVED = [
  ["Base"],
  ["Sub"],
  ["Base", "Sub", "Other"],
  ["Flag"],
  ["Wrap<Base>", "string"],
  ["BeforeEvent<Base>", "AfterEvent<Sub>", "Other"],
  ["PixieLoad", "PixieClose"],
  ["PixieLoad", "AfterEvent<PixieLoad>", "BeforeEvent<PixieClose>"],
  ["ObserverFailed", "Base"],
  ["ObserverNotFound", "ObserverAdded"],
  ["ComponentAdded", "ComponentRemoved"],
  ["unknown"],
];

/** The type of a parameter, and its text. */
const VALUES = [
  ["number", "8080"],
  ["string", "a 'b' \"c\" `d` */"],
  ["string[]", "x, y"],
  ["Map<string, number>", "a=1"],
  ["Duration", "2s"],
  ['"fast" | "slow"', "FAST"],
];

const often = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));
const rarely = (arbitrary, odds) =>
  fc.tuple(fc.nat(odds - 1), arbitrary).map(([roll, value]) => (roll ? undefined : value));
const moment = often({ use: 4, build: 1, dispose: 1 });
const index = fc.nat(20);

const part = fc.record({
  life: often({ new: 7, auto: 1 }),
  producer: often({ constructor: 6, factory: 1, async: 2, builder: 1, subclass: 1, alias: 1 }),
  turns: fc.nat(3),
  disposal: often({ none: 2, sync: 3, async: 1, both: 1 }),
  needs: fc.array(index, { maxLength: 3 }),
  isPlugin: fc.boolean(),
  box: rarely(fc.constantFrom("Base", "string"), 4),
  collection: rarely(fc.constantFrom("Plugin[]", "Set<Plugin>", "Map<string, Plugin>"), 4),
  value: rarely(fc.constantFrom(...VALUES), 2),
  fires: rarely(fc.record({ type: fc.constantFrom(...Object.keys(FIRED)), moment }), 2),
  observes: rarely(fc.constantFrom(...OBSERVED), 2),
  observesAsync: often({ no: 3, yes: 1 }),
  place: index,
});

export const programs = fc.record({
  parts: fc.array(part, { minLength: 3, maxLength: 9, size: "max" }),
  features: fc.record({ promises: often({ yes: 1, no: 1 }) }),
  isStrict: often({ no: 4, yes: 1 }),
  closesAsync: often({ yes: 3, no: 1 }),
});

/** Turns the random choices into ones that fit together. */
function settle({ parts: choices, features }) {
  const parts = choices.map((choice, at) => ({
    ...choice,
    name: `Part${at}`,
    key: `part${at}`,
    at,
    producer: choice.producer === "async" && features.promises === "no" ? "constructor" : choice.producer,
  }));
  const pick = (among, roll) => among[roll % among.length];
  for (const part of parts) {
    const earlier = parts.filter(({ at }) => at < part.at);
    part.needs = [...new Set(part.needs.map((roll) => pick(earlier, roll)).filter(Boolean))];
    if (part.producer === "alias" && !part.needs.length) part.producer = "factory";
    // What an alias returns has the type of its need, and nothing of its own.
    if (part.producer === "alias") Object.assign(part, { needs: part.needs.slice(0, 1), life: "new" });
    part.isPlugin &&= part.life !== "auto" && part.at < 3;
    if (part.at < 3) part.collection = undefined;
    if (part.life !== "new") part.observes = undefined;
  }
  for (const part of parts) {
    const isAlias = part.producer === "alias";
    if (isAlias) Object.assign(part, { observes: undefined });
    part.needs = part.needs.map((need) => (need.producer === "alias" ? need.needs[0] : need));
    part.needs = [...new Set(part.needs)];
  }
  return parts;
}

function parametersOf({ needs, box, collection, value, fires }) {
  return [
    ["name", "Name"],
    ...needs.map(({ key, name }) => [key, `Component<${name}>`]),
    box && ["box", `Component<Box<${box}>>`],
    collection && ["plugins", `Component<${collection}>`],
    value && ["value", `Param<${value[0]}>`],
    fires && ["fire", `Event<${fires.type}>`],
  ].filter(Boolean);
}

/** What a part does with its consumer at some moment. */
function actions({ fires }, when) {
  if (!fires || (when !== "use" && fires.moment !== when)) return "";
  return FIRED[fires.type].map((event) => `attempt("fire", () => this.fire(${event}));`).join("\n");
}

function producerOf(part, parameters) {
  const { name, producer, turns, observes } = part;
  const marked = parameters.map(([key, type]) => `${key}: ${type}`);
  const keys = parameters.map(([key]) => key);
  const begin = `step("produce ${name}");`;
  switch (producer) {
    case "factory":
    case "subclass": {
      const made = producer === "subclass" && observes ? `Special${name}` : name;
      return `static create(${marked}): Factory<${name}> { ${begin} return new ${made}(${keys}); }`;
    }
    case "async":
      return `static async create(${marked}): Factory<Promise<${name}>> { ${begin} await pause(${turns}); return new ${name}(${keys}); }`;
    case "builder":
      return `static builder(): Builder<${name}Builder> { ${begin} return new ${name}Builder(); }`;
  }
  return "";
}

function builderOf({ name }, parameters) {
  const setter = ([
    key,
    type,
  ]) => `#${key}!: ${type.replace(/^\w+<(.*)>$/, (all, inner) => (type.startsWith("Event") ? `(event: ${inner}) => void` : inner)).replace(/^Name$/, "string")};
    ${key}(${key}: ${type}): this { this.#${key} = ${key}; return this; }`;
  return `export class ${name}Builder {
    ${parameters.map(setter).join("\n")}
    build(): ${name} { return new ${name}(${parameters.map(([key]) => `this.#${key}`)}); }
  }`;
}

function observersOf({ observes = [], observesAsync }) {
  const method = (type, at) =>
    observesAsync === "yes"
      ? `async on${at}(event: Observes<${type}>) { note("hearing", this); await pause(1); step("on${at}", this, event); }`
      : `on${at}(event: Observes<${type}>) { step("on${at}", this, event); }`;
  return observes.map(method).join("\n");
}

function classOf(part) {
  const { name, producer, disposal, isPlugin, needs } = part;
  if (producer === "alias") {
    return `export class ${name} {
      static create(other: Component<${needs[0].name}>): Factory<Alias> { step("produce ${name}"); return other; }
    }`;
  }
  const parameters = parametersOf(part);
  const plain = (type) =>
    type
      .replace(/^Name$/, "string")
      .replace(/^Event<(.*)>$/, "(event: $1) => void")
      .replace(/^(?:Component|Param)<(.*)>$/, "$1");
  const fields = parameters.map(([key, type]) => `readonly ${key}: ${producer === "constructor" ? type : plain(type)}`);
  const leave = `${actions(part, "dispose")} step("dispose", this);`;
  const isSpecial = producer === "subclass" && part.observes;
  return `export class ${name} ${isPlugin ? "implements Plugin" : ""} {
    readonly id = label("${name}");
    ${producerOf(part, parameters)}
    constructor(${fields}) { ${actions(part, "build")} step("build", this, ${parameters.map(([key]) => key)}); }
    async use(): Promise<void> { ${actions(part, "use")} }
    ${isSpecial ? "" : observersOf(part)}
    ${/sync|both/.test(disposal) && disposal !== "async" ? `[Symbol.dispose]() { ${leave} }` : ""}
    ${/async|both/.test(disposal) ? `async [Symbol.asyncDispose]() { note("disposing", this); await pause(1); ${leave} }` : ""}
  }
  ${isSpecial ? `export class Special${name} extends ${name} { ${observersOf(part)} }` : ""}
  ${producer === "builder" ? builderOf(part, parameters) : ""}`;
}

const COMMON = `
import type { Builder, Component, Event, Factory, Name, Observes, Param } from "pixie-ts/markers";
import type { AfterEvent, BeforeEvent, ComponentAdded, ComponentRemoved } from "pixie-ts";
import type { ObserverAdded, ObserverFailed, ObserverNotFound, PixieClose, PixieLoad } from "pixie-ts";
import { Duration } from "pixie-ts";
import { attempt, label, note, pause, step } from "../tracing.js";
export interface Plugin { readonly id: string }
export interface Alias { readonly id: string }
export interface Flag { readonly flag: boolean }
export class Base { readonly base: number = 1; }
export class Sub extends Base { readonly sub = 1; }
export class Flagged extends Sub implements Flag { readonly flag = true; }
export class Other { readonly other = 1; }
export class Wrap<T> { constructor(readonly inner: T) {} }
export class Box<T> { readonly id = label("Box"); item?: T; constructor() { step("build", this); } }
`;

/** The source of a program, its configuration, and the names of the components that a test can ask for. */
export function write(program) {
  const parts = settle(program);
  const declared = parts.filter(({ life }) => life !== "auto").sort((a, b) => a.place - b.place);
  const properties = [
    ...declared.map(({ key, name }) => `${key} = new://${name}`),
    ...declared
      .filter(({ value, producer }) => value && producer !== "alias")
      .map(({ key, value }) => `${key}.value = ${value[1]}`),
  ];
  const source = parts.map((each) => classOf(each.life === "auto" ? { ...each, value: undefined } : each));
  return {
    source: COMMON + source.join("\n"),
    properties: properties.join("\n"),
    names: declared.map(({ key }) => key),
  };
}
