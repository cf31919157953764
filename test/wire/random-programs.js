// Random applications, written with markers. Each part needs only earlier ones, but for a `Lazy`, which may lead anywhere.

import fc from "fast-check";
import { index, often, pick, rarely } from "./choices.js";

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

const moment = often({ use: 4, build: 1, dispose: 1 });

const part = fc.record({
  life: often({ new: 5, lazy: 2, scoped: 4, auto: 1 }),
  producer: often({ constructor: 6, factory: 1, async: 2, builder: 1, subclass: 1, alias: 1 }),
  turns: fc.nat(3),
  disposal: often({ none: 2, sync: 3, async: 1, both: 1 }),
  needs: fc.array(index, { maxLength: 3 }),
  isPlugin: fc.boolean(),
  takesUser: fc.boolean(),
  box: rarely(fc.constantFrom("Base", "string"), 4),
  collection: rarely(fc.constantFrom("Plugin[]", "Set<Plugin>", "Map<string, Plugin>"), 4),
  value: rarely(fc.constantFrom(...VALUES), 2),
  lazy: rarely(fc.record({ target: index, isAsync: fc.boolean(), moment }), 3),
  maker: rarely(
    fc.record({
      root: index,
      isAsync: fc.boolean(),
      form: often({ scope: 3, root: 2, bare: 1 }),
      close: often({ close: 2, closeAsync: 2, never: 1 }),
      moment,
    }),
    2,
  ),
  fires: rarely(fc.record({ type: fc.constantFrom(...Object.keys(FIRED)), moment }), 2),
  observes: rarely(fc.constantFrom(...OBSERVED), 2),
  observesAsync: often({ no: 3, yes: 1 }),
  place: index,
});

export const programs = fc.record({
  parts: fc.array(part, { minLength: 3, maxLength: 9, size: "max" }),
  features: fc.record({ lifetimes: often({ yes: 3, no: 1 }), promises: often({ yes: 1, no: 1 }) }),
  isStrict: often({ no: 4, yes: 1 }),
  closesAsync: often({ yes: 3, no: 1 }),
});

/** Turns the random choices into ones that fit together. */
function settle({ parts: choices, features }) {
  const hasLifetimes = features.lifetimes === "yes";
  const parts = choices.map((choice, at) => ({
    ...choice,
    name: `Part${at}`,
    key: `part${at}`,
    at,
    life: hasLifetimes || choice.life === "auto" ? choice.life : "new",
    producer: choice.producer === "async" && features.promises === "no" ? "constructor" : choice.producer,
  }));
  for (const part of parts) {
    const isScoped = part.life === "scoped";
    const visible = parts.filter(({ life }) => isScoped || life !== "scoped");
    const earlier = visible.filter(({ at }) => at < part.at);
    part.needs = [...new Set(part.needs.map((roll) => pick(earlier, roll)).filter(Boolean))];
    if (part.producer === "alias" && !part.needs.length) part.producer = "factory";
    // What an alias returns has the type of its need, and nothing of its own.
    if (part.producer === "alias")
      Object.assign(part, { needs: part.needs.slice(0, 1), life: isScoped ? "scoped" : "new" });
    part.takesUser &&= isScoped;
    part.isPlugin &&= !isScoped && part.life !== "auto" && part.at < 3;
    if (part.at < 3) part.collection = undefined;
    if (part.life !== "new") part.observes = undefined;
    part.lazy &&= hasLifetimes && { ...part.lazy, target: pick(visible, part.lazy.target) };
  }
  for (const part of parts) {
    const isAlias = part.producer === "alias";
    if (isAlias) Object.assign(part, { lazy: false, maker: false, observes: undefined });
    if (part.lazy?.target?.producer === "alias") part.lazy = false;
    part.needs = part.needs.map((need) => (need.producer === "alias" ? need.needs[0] : need));
    part.needs = [...new Set(part.needs)];
  }
  const mayWait = parts.some(({ producer, life }) => producer === "async" && life !== "new");
  const roots = parts.filter(({ observes, producer }) => !observes && producer !== "alias");
  const scoped = roots.filter(({ life }) => life === "scoped");
  for (const part of parts) {
    if (part.lazy) part.lazy.isAsync ||= mayWait;
    const root = part.maker && pick(scoped.length && part.maker.root % 4 ? scoped : roots, part.maker.root);
    if (!hasLifetimes || !root || part.life === "scoped" || root === part) part.maker = undefined;
    if (!part.maker) continue;
    const made = new Set([root]);
    for (const each of made)
      for (const need of [...each.needs, each.lazy?.target]) if (need?.life === "scoped") made.add(need);
    const needsScope = [...made].some((each) => each !== root && each.disposal !== "none");
    part.maker = {
      ...part.maker,
      root,
      made: [...made],
      form: needsScope && part.maker.form === "root" ? "scope" : part.maker.form,
      isAsync: part.maker.isAsync || mayWait || root.producer === "async",
      takesUser: part.maker.form === "bare" || [...made].some(({ takesUser }) => takesUser),
    };
  }
  // The plan says what a bare scope makes only if there is just one, and no other maker.
  const holders = parts.filter(({ maker }) => maker);
  if (holders.length > 1)
    for (const { maker } of holders)
      if (maker.form === "bare")
        Object.assign(maker, { form: "scope", takesUser: maker.made.some(({ takesUser }) => takesUser) });
  return parts;
}

const promised = (type, isAsync) => (isAsync ? `Promise<${type}>` : type);

function parametersOf({ needs, takesUser, box, collection, value, lazy, maker, fires }) {
  const result = maker && { scope: `Scope<${maker.root.name}>`, root: maker.root.name, bare: "Scope" }[maker.form];
  return [
    ["name", "Name"],
    ...needs.map(({ key, name }) => [key, `Component<${name}>`]),
    takesUser && ["user", "Component<User>"],
    box && ["box", `Component<Box<${box}>>`],
    collection && ["plugins", `Component<${collection}>`],
    value && ["value", `Param<${value[0]}>`],
    lazy && ["later", `Component<Lazy<${promised(lazy.target.name, lazy.isAsync)}>>`],
    maker && [
      "make",
      `Component<Maker<(${maker.takesUser ? "who: User" : ""}) => ${promised(result, maker.isAsync)}>>`,
    ],
    fires && ["fire", `Event<${fires.type}>`],
  ].filter(Boolean);
}

/** What a part does with its `Lazy`, its maker and its consumer at some moment. Only `use` may wait. */
function actions({ lazy, maker, fires }, when) {
  const run = when === "use" ? "await attemptAsync" : "attempt";
  const applies = (feature) => feature && (when === "use" || feature.moment === when);
  const make = maker && `this.make(${maker.takesUser ? "new User()" : ""})`;
  const asked = maker && maker.made.filter(({ life }) => life === "scoped" || maker.form !== "bare");
  const useScope = () => `async () => {
    const scope = await ${make};
    ${asked.map(({ name }) => `await attemptAsync("get", () => scope.${maker.isAsync ? "getAsync" : "get"}(${name}));`).join("\n")}
    ${maker.takesUser ? 'attempt("get", () => scope.get(User));' : ""}
    ${maker.form === "bare" ? "" : "if (++depth < 3) await scope.value.use().finally(() => depth--); else depth--;"}
    ${maker.close === "never" ? "" : `await scope.${maker.close}();`}
    return scope.value;
  }`;
  return [
    applies(fires) && FIRED[fires.type].map((event) => `attempt("fire", () => this.fire(${event}));`).join("\n"),
    applies(lazy) && (when === "use" || !lazy.isAsync) && `${run}("later", this.later);`,
    applies(maker) && when === "use" && `${run}("make", ${maker.form === "root" ? `() => ${make}` : useScope()});`,
    applies(maker) && when !== "use" && !maker.isAsync && `if (++calls < 6) attempt("make", () => !!${make});`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** An asynchronous `Lazy` or maker is called only where it is awaited: the order of bare microtasks is no promise. */
function awaitedActions({ lazy, maker }, when, holder) {
  const make = maker && `${holder}make(${maker.takesUser ? "new User()" : ""})`;
  return [
    lazy?.isAsync && lazy.moment !== "use" && `await attemptAsync("${when} later", ${holder}later);`,
    maker?.isAsync &&
      maker.moment !== "use" &&
      `if (++calls < 6) await attemptAsync("${when} make", async () => !!(await ${make}));`,
  ]
    .filter(Boolean)
    .join("\n");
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
      return `static async create(${marked}): Factory<Promise<${name}>> { ${begin} await pause(${turns}); ${awaitedActions(part, "build", "")} return new ${name}(${keys}); }`;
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
  const { name, life, producer, disposal, isPlugin, needs } = part;
  const scoped = life === "scoped" ? ["Scoped"] : [];
  if (producer === "alias") {
    return `export class ${name} ${scoped.length ? "implements Scoped" : ""} {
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
  const contracts = [...scoped, ...(isPlugin ? ["Plugin"] : [])];
  const leave = `${actions(part, "dispose")} step("dispose", this);`;
  const isSpecial = producer === "subclass" && part.observes;
  return `export class ${name} ${contracts.length ? `implements ${contracts}` : ""} {
    readonly id = label("${name}");
    ${producerOf(part, parameters)}
    constructor(${fields}) { ${actions(part, "build")} step("build", this, ${parameters.map(([key]) => key)}); }
    async use(): Promise<void> { ${actions(part, "use")} }
    ${isSpecial ? "" : observersOf(part)}
    ${/sync|both/.test(disposal) && disposal !== "async" ? `[Symbol.dispose]() { ${leave} }` : ""}
    ${/async|both/.test(disposal) ? `async [Symbol.asyncDispose]() { note("disposing", this); await pause(1); ${awaitedActions(part, "dispose", "this.")} ${leave} }` : ""}
  }
  ${isSpecial ? `export class Special${name} extends ${name} { ${observersOf(part)} }` : ""}
  ${producer === "builder" ? builderOf(part, parameters) : ""}`;
}

const COMMON = `
import type { Builder, Component, Event, Factory, Name, Observes, Param, Scoped } from "pixie-ts/markers";
import type { AfterEvent, BeforeEvent, ComponentAdded, ComponentRemoved, Lazy, Maker, Scope } from "pixie-ts";
import type { ObserverAdded, ObserverFailed, ObserverNotFound, PixieClose, PixieLoad } from "pixie-ts";
import { Duration } from "pixie-ts";
import { attempt, attemptAsync, label, note, pause, step } from "../tracing.js";
let depth = 0;
let calls = 0;
export function restart() { depth = calls = 0; }
export interface Plugin { readonly id: string }
export interface Alias { readonly id: string }
export interface Flag { readonly flag: boolean }
export class Base { readonly base: number = 1; }
export class Sub extends Base { readonly sub = 1; }
export class Flagged extends Sub implements Flag { readonly flag = true; }
export class Other { readonly other = 1; }
export class Wrap<T> { constructor(readonly inner: T) {} }
export class User { readonly id = label("User"); }
export class Box<T> { readonly id = label("Box"); item?: T; constructor() { step("build", this); } }
`;

/** The source of a program, its configuration, and the names of the components that a test can ask for. */
export function write(program) {
  const parts = settle(program);
  const declared = parts.filter(({ life }) => life !== "auto").sort((a, b) => a.place - b.place);
  const properties = [
    ...declared.map(({ key, name, life }) => `${key} = ${life === "lazy" ? "lazy" : "new"}://${name}`),
    ...declared
      .filter(({ value, producer }) => value && producer !== "alias")
      .map(({ key, value }) => `${key}.value = ${value[1]}`),
  ];
  const source = parts.map((each) => classOf(each.life === "auto" ? { ...each, value: undefined } : each));
  return {
    source: COMMON + source.join("\n"),
    properties: properties.join("\n"),
    names: declared.filter(({ life }) => life !== "scoped").map(({ key }) => key),
  };
}
