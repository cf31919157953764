// Writes the source and the configuration of a random service.

import { FIRED, OBSERVED } from "./model.js";
import { settle } from "./programs.js";

/** For each `@Param` that an argument may go to: its type, and its value from each source. */
export const VALUES = {
  tenant: { type: "string", argument: "acme", property: "own", default: "anyone" },
  limit: { type: "number", argument: 0, property: 7, default: 10 },
  region: { type: "Region", argument: "north", property: "south", default: "west" },
};

const COMMON = `
import type { AsyncConsumer, AsyncEvent, Borrowed, Component, Consumer, Default, Event } from "pixie-ts/markers";
import type { Factory, Lazy, Maker, Observes, Param, Scope, Scoped } from "pixie-ts/markers";
import type { AfterEvent, BeforeEvent, ObserverFailed, ObserverNotFound } from "pixie-ts";
import { attempt, attemptAsync, label, note, pause, step } from "../tracing.js";
import { GivenStore, Paid, Placed, Stray, type Region, type Store } from "../services/common.js";
import { built, childOf, hear, hearSlowly, send, sendAndWait } from "../services/common.js";
export { Paid, Placed, Stray };
interface Member { use(): Promise<void> }
`;

const MONITOR = `export class Monitor {
  failed({ event }: Observes<ObserverFailed>) { note("observer failed", event); }
  unheard({ event }: Observes<ObserverNotFound>) { note("unheard", event); }
}`;

const promised = (type, isAsync) => (isAsync ? `Promise<${type}>` : type);
const lines = (...all) => all.flat().filter(Boolean).join("\n");
const keysOf = (values) => Object.keys(values).filter((key) => values[key]);

/** Each with its key, its type, and the same with its marker. Every part is told its call, by name. */
function parametersOf({ needs, asks, later, values, takesZone, fires }, { mayWait }) {
  const component = (key, type) => ({ key, type, marked: `Component<${type}>` });
  const lazy = (type) => `Lazy<${promised(type, mayWait)}>`;
  const valueOf = (key) => {
    const { type, default: text } = VALUES[key];
    return { key, type, marked: `Param<${type}> & Default<"${text}">` };
  };
  const prefix = fires?.isAwaited ? "Async" : "";
  return [
    { key: "call", type: "string", marked: "Param<string>" },
    ...needs.map(({ key, name }) => component(key, name)),
    asks && component("store", asks === "Lazy" ? lazy("Store") : asks),
    later && component("later", lazy(later.name)),
    ...keysOf(values).map(valueOf),
    takesZone && component("zone", "Region | undefined"),
    fires && { key: "fire", type: `${prefix}Consumer<${fires.type}>`, marked: `${prefix}Event<${fires.type}>` },
  ].filter(Boolean);
}

/** The statements that fire a part's events. `holder` is where its parameters are. */
function firing({ fires }, moment, holder, mayAwait) {
  if (!fires || (moment !== "use" && moment !== fires.moment)) return [];
  // Unless its event is held, an `AsyncConsumer` is awaited: the order of bare microtasks is no promise.
  if (fires.isAwaited && !mayAwait && moment !== "build") return [];
  const send = fires.isAwaited && mayAwait ? "await sendAndWait" : "send";
  return FIRED[fires.type].map((event) => `${send}(${holder}fire, new ${event}(${holder}call), "${moment}");`);
}

function factoryOf(part, parameters, type, product) {
  const { name, isAsync, isBorrowed, turns } = part;
  const result = promised(isBorrowed ? `Borrowed<${type}>` : type, isAsync);
  return `static ${isAsync ? "async" : ""} create(${parameters.map(({ key, marked }) => `${key}: ${marked}`)}): Factory<${result}> {
    ${lines(`step("produce ${name}");`, isAsync && `await pause(${turns});`, firing(part, "build", "", isAsync))}
    return ${product};
  }`;
}

function observersOf({ observes = [], isSlow }) {
  return observes.map((type, at) => {
    const { phase } = OBSERVED[type];
    const event = phase === "during" ? "event" : "event.event";
    return `on${at}(event: Observes<${type}>) { return ${isSlow ? "hearSlowly" : "hear"}(this, "${phase}", ${event}); }`;
  });
}

function disposerOf(part) {
  const end = (mayAwait) => lines(firing(part, "dispose", "this.", mayAwait), 'step("disposed", this);');
  return {
    none: "",
    sync: `[Symbol.dispose]() { note("disposing", this); ${end(false)} }`,
    async: `async [Symbol.asyncDispose]() { note("disposing", this); await pause(1); ${end(true)} }`,
  }[part.disposal];
}

function classOf(part, service) {
  const { name, view, isScoped, isStore, asks, later, fires } = part;
  const parameters = parametersOf(part, service);
  const keys = parameters.map(({ key }) => key);
  const contracts = [isScoped && "Scoped", isStore && !view && "Store"].filter(Boolean);
  const head = `export class ${name} ${contracts.length ? `implements ${contracts}` : ""}`;
  if (view) {
    const product = view === "same" ? "store" : `childOf(store, ${view === "disposingChild"})`;
    return `${head} { ${factoryOf(part, parameters, "Store", `built("${name}", ${product}, { ${keys} })`)} }`;
  }
  const isPlain = part.producer === "constructor";
  const fields = parameters.map(({ key, type, marked }) => `readonly ${key}: ${isPlain ? marked : type}`);
  const resolve = (key) =>
    `await attemptAsync("lazy", async () => note("resolved", this, "${key}", await this.${key}()));`;
  return `${head} {
    readonly id = label("${name}");
    ${isPlain ? "" : factoryOf(part, parameters, name, `new ${name}(${keys})`)}
    constructor(${fields}) { ${lines(isPlain && firing(part, "build", "", false))} built("${name}", this, { ${keys} }); }
    poke(): void { ${lines(!fires?.isAwaited && firing(part, "use", "this.", false))} }
    async use(): Promise<void> {
      ${lines(firing(part, "use", "this.", true), asks === "Lazy" && resolve("store"), later && resolve("later"))}
    }
    ${lines(observersOf(part), disposerOf(part))}
  }`;
}

function makerTypeOf({ form, root, isAsync, givesStore, args }) {
  const kinds = (kind, mark) =>
    keysOf(args).flatMap((key) => (args[key] === kind ? `${key}${mark}: ${VALUES[key].type}` : []));
  const parameters = [
    "call: string",
    ...(givesStore ? ["given: Store"] : []),
    ...kinds("required", ""),
    ...kinds("optional", "?"),
  ];
  const result = { scope: `Scope<${root?.name}>`, store: "Scope<Store>", root: root?.name, bare: "Scope" }[form];
  return `Maker<(${parameters}) => ${promised(result, isAsync)}>`;
}

/** The statements of one call, which leave its result in `opened`. Its optional arguments are given if it `isFull`. */
function opening({ name, givesStore, args }, wait) {
  const code = (key) => `${JSON.stringify(VALUES[key].argument)} as ${VALUES[key].type}`;
  const given = (kind) => keysOf(args).filter((key) => args[key] === kind);
  const values = [
    ...(givesStore ? [["given", "new GivenStore()"]] : []),
    ...given("required").map((key) => [key, code(key)]),
    ...given("optional").map((key) => [key, `isFull ? ${code(key)} : undefined`]),
  ];
  return `const call = label("call");
    const args = { ${values.map(([key, value]) => `${key}: ${value}`)} };
    note("opening", call, "${name}", args);
    const opened = ${wait} this.make(${["call", ...values.map(([key]) => `args.${key}`)]});`;
}

/** A door keeps two calls open at once, uses all that they make, closes them, and uses that again. */
function doorOf(maker, { hasPromises }) {
  const { name, form, made, isAsync, close, moment } = maker;
  const type = makerTypeOf(maker);
  const isScope = form !== "root";
  const classes = made.filter(({ view }) => !view);
  if (maker.asksBackwards) classes.reverse();
  const members = isScope
    ? classes.map((part) => `() => opened.${isAsync ? "getAsync" : "get"}(${part.name})`)
    : ["() => opened"];
  const opened = `note("opened", call, ${isScope ? "opened.value" : "opened"});`;
  const closing = (how) => (isScope && how !== "never" ? `{ note("closing", call); return opened.${how}(); }` : "{}");
  const visitsFirst = moment === "build" && hasPromises;
  // A door that works during the load must not race the other steps by microtasks.
  const pause = visitsFirst && "await pause(1);";
  const glancesFirst = moment === "build" && !hasPromises && !isAsync;
  return `export class ${name} {
    readonly id = label("${name}");
    ${visitsFirst ? `static async create(make: Component<${type}>): Factory<Promise<${name}>> { const door = new ${name}(make); await door.use(); return door; }` : ""}
    constructor(readonly make: ${visitsFirst ? type : `Component<${type}>`}) { ${glancesFirst ? 'attempt("glance", () => this.glance(true));' : ""} }
    ${glancesFirst ? `glance(isFull: boolean): void { ${opening(maker, "")} ${opened} ${members.map((get) => `(${get})().poke();`).join("")} ${close === "close" ? closing(close) : ""} }` : ""}
    async open(isFull: boolean) {
      ${lines(pause, opening(maker, "await"), pause, opened)}
      return { members: [${members}] as (() => Member | Promise<Member>)[], close() ${closing(close)} };
    }
    async use(): Promise<void> {
      const visits: Awaited<ReturnType<${name}["open"]>>[] = [];
      const used: Member[] = [];
      for (const isFull of [true, false]) await attemptAsync("open", async () => void visits.push(await this.open(isFull)));
      for (const get of visits.flatMap(({ members }) => members))
        await attemptAsync("use", async () => used[used.push(await get()) - 1].use());
      await pause(2);
      for (const { close } of visits) await attemptAsync("close scope", close);
      for (const member of used.slice(0, 2)) await member.use();
    }
    ${moment === "dispose" ? "async [Symbol.asyncDispose]() { await this.use(); }" : ""}
  }`;
}

function propertiesOf({ parts, declared, makers, hasMonitor }) {
  const declarations = [...declared, ...makers]
    .sort((a, b) => a.place - b.place)
    .map(({ key, name, life }) => `${key} = ${life === "lazy" ? "lazy" : "new"}://${name}`);
  const settingsOf = ({ key, name, isDeclared, isScoped, chosen, values }) =>
    [
      ...(isScoped ? [] : ["call = none"]),
      ...(chosen ? [`store = @${chosen.key}`] : []),
      ...keysOf(values).flatMap((each) => (values[each].hasProperty ? `${each} = ${VALUES[each].property}` : [])),
    ].map((setting) => `${isDeclared ? key : name}.${setting}`);
  return lines(declarations, hasMonitor && "monitor = new://Monitor", parts.flatMap(settingsOf));
}

export function write(program) {
  const service = settle(program);
  const { parts, declared, makers } = service;
  const classes = [...parts.map((part) => classOf(part, service)), ...makers.map((maker) => doorOf(maker, service))];
  return {
    ...service,
    source: lines(COMMON, MONITOR, classes),
    properties: propertiesOf(service),
    names: [...makers, ...declared.filter(({ isScoped, view }) => !isScoped && !view)].map(({ key }) => key),
  };
}
