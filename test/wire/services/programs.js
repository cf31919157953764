// Random services: parts that are shared or scoped, and doors that call a maker for each request.
// Each part needs only earlier ones by class. The first is a plain shared store, so that every chain of wrappers can end.

import fc from "fast-check";
import { index, often, pick, rarely } from "../choices.js";
import { Model, closure } from "./model.js";

const OBSERVES = [
  ["Placed"],
  ["Placed"],
  ["Paid"],
  ["Placed", "Paid", "Stray"],
  ["BeforeEvent<Placed>", "AfterEvent<Paid>"],
  ["BeforeEvent<Placed>", "Placed"],
];

const mostly = fc.nat(3).map(Boolean);
const sometimes = fc.nat(3).map((roll) => !roll);
const moment = often({ use: 1, build: 1, dispose: 1 });
const value = rarely(fc.record({ hasProperty: sometimes }), 2);
const argument = often({ required: 2, optional: 2, absent: 1 });

const part = fc.record({
  life: often({ new: 4, lazy: 2, auto: 1, scoped: 6, undeclared: 4 }),
  producer: often({ constructor: 3, factory: 2, borrowed: 2 }),
  isAsync: fc.boolean(),
  turns: fc.nat(2),
  disposal: often({ none: 1, sync: 3, async: 2 }),
  needs: fc.array(index, { minLength: 1, maxLength: 2 }),
  isStore: fc.boolean(),
  /** A store that is a factory of `Store`, and returns what it was given or a child of that. */
  view: rarely(often({ child: 3, same: 1, disposingChild: 1 }), 3),
  asks: fc.constantFrom("Store", "Store", "Store", "Lazy", "Store[]", undefined, undefined),
  namesStore: rarely(fc.constant(true), 6),
  later: rarely(index, 2),
  values: fc.record({ tenant: value, limit: value, region: value }),
  takesZone: sometimes,
  fires: fc.option(fc.record({ type: often({ Placed: 4, Paid: 1, Stray: 1 }), isAwaited: mostly, moment }), {
    freq: 3,
    nil: undefined,
  }),
  observes: rarely(fc.constantFrom(...OBSERVES), 2),
  isSlow: fc.boolean(),
  place: index,
});

const maker = fc.record({
  root: index,
  form: often({ scope: 4, store: 1, root: 2, bare: 2 }),
  isAsync: sometimes,
  givesStore: sometimes,
  args: fc.record({ tenant: argument, limit: argument, region: argument }),
  asksBackwards: fc.boolean(),
  close: often({ close: 1, closeAsync: 3, never: 1 }),
  moment: often({ use: 2, build: 2, dispose: 1 }),
  place: index,
});

export const programs = fc.record({
  parts: fc.array(part, { minLength: 6, maxLength: 9, size: "max" }),
  makers: fc.array(maker, { minLength: 1, maxLength: 2 }),
  hasLifetimes: fc.nat(5).map(Boolean),
  hasPromises: fc.boolean(),
  /** A singleton that observes `ObserverFailed` and `ObserverNotFound`. */
  hasMonitor: mostly,
  closesAsync: often({ yes: 3, no: 1 }),
});

/** Settles what does not depend on the other parts. */
function partOf(choice, at, { hasLifetimes, hasPromises }) {
  const part = { ...choice, at, name: `Part${at}`, key: `part${at}` };
  if (at === 0) Object.assign(part, { life: part.life === "lazy" ? "lazy" : "new", isStore: true, asks: undefined });
  if (part.isStore) part.life = { auto: "new", undeclared: "scoped" }[part.life] ?? part.life;
  if (!hasLifetimes) Object.assign(part, { life: part.life === "auto" ? "auto" : "new", later: undefined });
  if (!hasLifetimes && part.asks === "Lazy") part.asks = "Store";
  if (part.isStore) part.later = undefined;
  if (!part.isStore || at === 0) part.view = undefined;
  if (part.view) Object.assign(part, { asks: "Store", needs: [], fires: undefined, observes: undefined });
  if (part.view && part.producer === "constructor") part.producer = "factory";
  part.isScoped = ["scoped", "undeclared"].includes(part.life);
  part.isDeclared = !["auto", "undeclared"].includes(part.life);
  part.isBorrowed = part.producer === "borrowed";
  part.isAsync &&= hasPromises && part.producer !== "constructor";
  part.takesZone &&= part.isScoped;
  if (!part.isScoped && part.life !== "new") part.observes = undefined;
  return part;
}

function link(parts) {
  // A store that needed such a part could be what that part gets, and close a cycle.
  const asksFromOutside = (part) =>
    closure([part], ({ needs }) => needs).some(({ isStore, asks, later }) => !isStore && (asks || later !== undefined));
  // Such a view of an observer would observe too, or give it another place in the order.
  const mayViewObserve = parts.some(
    ({ view, isScoped, isBorrowed }) => view && (!isScoped || (view !== "same" && !isBorrowed)),
  );
  for (const part of parts) {
    const visible = parts.filter(({ isScoped, view }) => !view && (part.isScoped || !isScoped));
    const earlier = visible.filter((other) => other.at < part.at && !(part.isStore && asksFromOutside(other)));
    part.needs = [...new Set(part.needs.map((roll) => pick(earlier, roll)).filter(Boolean))];
    const others = visible.filter((other) => other !== part);
    if (part.later !== undefined) part.later = pick(others, part.later);
    if (part.namesStore && part.asks === "Store" && !part.isStore) part.chosen = parts[0];
    if (part.isStore && mayViewObserve) part.observes = undefined;
  }
}

/** Gives a maker a root, a result that can dispose what it makes, and only the arguments that something takes. */
function makerOf(choice, at, model, isAlone) {
  const classes = model.parts.filter(({ view }) => !view);
  const scoped = classes.filter(({ isScoped }) => isScoped).slice(-3);
  const transient = classes.filter(({ isScoped, isStore, observes }) => !isScoped && !isStore && !observes);
  const root = pick(transient.length && choice.root % 5 === 0 ? transient : scoped, choice.root);
  if (!root) return [];
  const maker = { ...choice, root, name: `Door${at}`, key: `door${at}` };
  const nearestStore = model.stores.find(({ isScoped }) => isScoped);
  if (maker.form === "store") Object.assign(maker, nearestStore ? { root: nearestStore } : { form: "scope" });
  // The plan says what a bare scope makes only if it is the only one.
  if (maker.form === "bare") Object.assign(maker, isAlone ? { root: undefined } : { form: "scope" });
  const disposes = ({ isBorrowed, view, disposal }) =>
    !isBorrowed && (view ? view === "disposingChild" : disposal !== "none");
  if (maker.form === "root" && model.madeBy(maker, true).some((part) => part !== root && disposes(part)))
    maker.form = "scope";
  maker.givesStore &&= model.madeBy(maker, true).some((part) => model.takesArgument(part, maker));
  maker.made = model.madeBy(maker, true);
  const takes = (part, key) =>
    (key === "region" && part.takesZone) ||
    (part.values[key] && (part === maker.root || !part.values[key].hasProperty));
  const isGiven = ([key, kind]) => kind !== "absent" && maker.made.some((part) => takes(part, key));
  maker.args = Object.fromEntries(Object.entries(choice.args).filter(isGiven));
  return [maker];
}

/** Turns the random choices into ones that fit together. */
export function settle(program) {
  const parts = program.parts.map((choice, at) => partOf(choice, at, program));
  link(parts);
  const declared = parts.filter(({ isDeclared }) => isDeclared).sort((a, b) => a.place - b.place);
  const model = new Model(parts, declared);
  const choices = program.hasLifetimes ? program.makers : [];
  const makers = choices.flatMap((choice, at) => makerOf(choice, at, model, choices.length === 1));
  const mayWait = parts.some(({ isAsync, life }) => isAsync && life !== "new");
  for (const maker of makers) {
    maker.isAsync ||= mayWait || !!maker.root?.isAsync;
    // An observer that is not declared has to be made with the root.
    const atOnce = model.madeBy(maker, false);
    for (const part of maker.made) if (!part.isDeclared && !atOnce.includes(part)) part.observes = undefined;
  }
  return { ...program, parts, declared, makers, model, mayWait };
}
