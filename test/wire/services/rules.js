// Holds one run of a service against the manual. A System and a wiring follow one plan, so that comparing the two
// cannot show a fault of that plan. Each check tells `seen` which cases it has met.

import * as assert from "uvu/assert";
import { History } from "./history.js";
import { closure, hears } from "./model.js";
import { VALUES } from "./source.js";

const lifeOf = ({ isScoped, life }) => (isScoped ? "scoped" : life === "lazy" ? "lazy" : "singleton");

function checkInstance(history, value, part, call, where) {
  const isIt = (build) =>
    build.product === value && build.part === part && build.call === (part.isScoped ? call : undefined);
  assert.ok(history.builds.some(isIt), `${where} is ${value?.id}, not the ${part.name} of its call or its System`);
}

function checkStores(history, { part, call, product }, value, seen) {
  const { model } = history.service;
  const where = `the store of ${product.id}`;
  const hasBoth = model.stores.some(({ isScoped }) => isScoped);
  if (model.takesArgument(part, call?.maker)) {
    seen("an argument before a scoped match", hasBoth);
    return assert.ok(value === call.args.given, `${where} is not the argument`);
  }
  const expected = model.storesOf(part, call?.maker);
  const members = [value].flat();
  assert.is(members.length, expected.length, `${where} has ${members.map(({ id }) => id)}`);
  expected.forEach((store, at) => checkInstance(history, members[at], store, call, where));
  const [first] = expected;
  if (part.isStore) {
    seen(
      `a chain of ${lifeOf(part)} wrappers`,
      part.asks !== "Store[]" && first.asks && lifeOf(first) === lifeOf(part),
    );
    seen("a wrapper through a Lazy", part.asks === "Lazy");
    seen("a composite", members.length > 1);
  } else if (part.chosen) {
    seen("a named choice in a call", call && hasBoth);
  } else if (part.asks === "Store[]") {
    seen("a collection of both lifetimes", call && hasBoth);
  } else {
    seen("a scoped match before an earlier singleton", first.isScoped && !model.stores[0].isScoped);
    seen("a singleton match before an earlier scoped one", !call && model.stores[0].isScoped);
  }
}

function checkValues({ part, call, product, given }, seen) {
  const isRoot = call?.maker.root === part;
  for (const [key, { property, default: fallback }] of Object.entries(VALUES)) {
    if (!part.values[key]) continue;
    const { hasProperty } = part.values[key];
    const argument = isRoot || !hasProperty ? call?.args[key] : undefined;
    assert.is(given[key], argument ?? (hasProperty ? property : fallback), `the ${key} of ${product.id}`);
    if (!call?.maker.args[key]) continue;
    seen(`a ${VALUES[key].type} by name below the root`, !isRoot && argument !== undefined);
    seen("a property before an argument", !isRoot && hasProperty);
    seen("an argument before the root's property", argument !== undefined && hasProperty);
    seen("an optional argument left out", call.args[key] === undefined);
  }
  if (!part.takesZone) return;
  // What the root takes by name goes to none of its other parameters.
  assert.is(given.zone, isRoot && part.values.region ? undefined : call.args.region, `the zone of ${product.id}`);
  seen("a brand by type", given.zone);
}

function checkInjection(history, seen) {
  for (const build of history.builds) {
    const { part, call, product, given } = build;
    const twins = history.builds.filter((other) => other.part === part && other.call === call);
    assert.is(twins.length, 1, `${part.name} is built twice`);
    assert.ok(call ? call.maker.made.includes(part) : !part.isScoped, `${product.id} is built out of place`);
    for (const need of part.needs) checkInstance(history, given[need.key], need, call, `a need of ${product.id}`);
    if (part.asks && part.asks !== "Lazy") checkStores(history, build, given.store, seen);
    checkValues(build, seen);
  }
  for (const { holder, key, value } of history.resolutions) {
    const build = history.buildOf(holder);
    if (key === "store") checkStores(history, build, value, seen);
    else checkInstance(history, value, build.part.later, build.call, `the Lazy of ${holder.id}`);
  }
  for (const call of history.calls.values()) {
    if (!call.root) continue;
    const build = history.builds.find((each) => each.call === call && each.part === call.maker.root);
    assert.ok(build?.product === call.root, `the root is ${call.root.id}`);
  }
}

function checkDisposal(history, seen) {
  const { builds, disposals, service } = history;
  for (const disposed of disposals) assert.ok(history.buildOf(disposed), `${disposed.id} is nobody's to dispose`);
  for (const { part, call, product, given } of builds) {
    if (part.view === "same" || !(Symbol.dispose in product || Symbol.asyncDispose in product)) continue;
    const inherits = call && part.view === "child";
    const isCallers = call?.maker.form === "root" && call.root === product;
    const times = disposals.filter((disposed) => disposed === product).length;
    assert.is(times, part.isBorrowed || inherits || isCallers ? 0 : 1, `the disposals of ${product.id}`);
    const life = service.hasLifetimes ? lifeOf(part) : "plain";
    seen(`a borrowed ${life} ${part.isAsync ? "promise" : "product"}`, part.isBorrowed);
    seen("a child that inherits its disposer", inherits && !part.isBorrowed && given.store !== call.args.given);
    seen("a child with its own disposer", call && part.view === "disposingChild" && !part.isBorrowed);
  }
}

/** Who has to hear an event while all is open. A borrowed scoped product is someone else's, and hears nothing. */
function audienceOf({ model, declared }, { event, call }) {
  const shared = declared.filter(({ isScoped }) => !isScoped);
  const scoped = call?.maker.made.filter(({ isScoped, isBorrowed }) => isScoped && !isBorrowed) ?? [];
  const observers = [...new Set([...declared, ...model.parts])].filter((part) => [...shared, ...scoped].includes(part));
  return ["before", "during", "after"].flatMap((phase) =>
    observers.filter((part) => hears(part, event.constructor.name, phase)).map((part) => ({ part, phase })),
  );
}

/** The order of those that are not declared is open. */
function turnsOf(hearings) {
  return hearings.map(({ part, phase }) => `${phase} ${part.isDeclared ? part.name : "undeclared"}`);
}

function checkAudience(history, firing, seen) {
  const { event, call, moment, time, hearings } = firing;
  const audience = audienceOf(history.service, firing);
  for (const { part, phase, product, call: own } of hearings) {
    assert.ok(!own || own === call, `${product.id} hears ${event.id} of another call`);
    const times = hearings.filter((other) => other.part === part && other.phase === phase).length;
    assert.is(times, 1, `${product.id} hears ${event.id} twice`);
    assert.ok(
      audience.some((turn) => turn.part === part && turn.phase === phase),
      `${product.id} hears ${event.id}`,
    );
  }
  assert.not(firing.isUnheard && hearings.length, `${event.id} is both heard and unheard`);
  const isOpen = moment !== "dispose" && time < Math.min(history.stopping, call?.closing ?? Infinity);
  const hasFailedElsewhere = history.failure && history.failure.subject !== event;
  if (!isOpen || hasFailedElsewhere || (history.failure && firing.isAwaited)) return;
  // During the load, the singletons hear it only when that ends.
  const inOrder = (turns) => (time < history.started ? turnsOf(turns).sort() : turnsOf(turns));
  assert.equal(inOrder(hearings), inOrder(audience), `the observers of ${event.id} (${firing.error?.message})`);
  if (history.service.hasMonitor) assert.is(!!firing.isUnheard, !audience.length, `${event.id} is unheard`);
  noteAudience(history, firing, seen);
}

function noteAudience({ service: { model }, started }, { event, call, time, hearings, isUnheard, isAwaited }, seen) {
  seen("an awaited event that is unheard", isAwaited && isUnheard);
  seen("an awaited event with phases", isAwaited && new Set(hearings.map(({ phase }) => phase)).size > 1);
  hearings.forEach(({ part, call: own, phase }, at) => {
    const next = hearings[at + 1];
    if (next?.phase === phase && time > started) {
      seen("a scoped observer before a singleton", own && !next.call);
      seen("a singleton observer before a scoped one", !own && next.call);
    }
    if (!own) return;
    const isSender = ({ fires }) => fires && event.constructor.name === fires.type;
    seen(part.isDeclared ? "a declared scoped observer" : "a scoped observer that is made anyway");
    seen(`a scoped observer from a ${part.producer}`);
    seen("a scoped observer under a bare Scope", call.maker.form === "bare");
    seen("a scoped observer behind a Lazy", call.maker.root && !model.madeBy(call.maker, false).includes(part));
    seen(
      "a scoped observer that needs a sender",
      closure(part.needs, ({ needs }) => needs).some((need) => need.isScoped && isSender(need)),
    );
    seen("a scoped observer during the load", time < started);
  });
}

function checkAwaited({ failure, started, stopped, service }, firing, seen) {
  const { event, call, moment, time, hearings, ended, error } = firing;
  assert.ok(ended, `the sender of ${event.id} waits for ever`);
  if (moment === "build") {
    assert.is(error, undefined, `${event.id} is not held`);
    assert.ok(
      hearings.every(({ began }) => began > ended),
      `${event.id} is not held`,
    );
    return seen("an awaited event that is held", hearings.length);
  }
  if (time > stopped) {
    assert.is(error?.code, "SYSTEM_CLOSED");
    return seen("an awaited event after the close");
  }
  const awaited = time < started ? hearings.filter((hearing) => hearing.call) : hearings;
  awaited.forEach((hearing, at) => {
    const limit = awaited[at + 1]?.began ?? ended;
    assert.ok(hearing.ended < limit, `${hearing.product.id} is not awaited for ${event.id}`);
  });
  const isSlow = awaited.some(({ part }) => part.isSlow);
  seen(`an awaited event in ${call ? "a call" : service.hasLifetimes ? "a singleton" : "a plain wiring"}`, isSlow);
  seen("an awaited event in a disposer", moment === "dispose" && isSlow);
  seen("an awaited event after its scope", error?.code === "SCOPE_CLOSED");
  if (failure?.subject !== event || !awaited.some((hearing) => hearing.ended === failure.time - 1)) return;
  assert.is(error, failure.error, `the sender of ${event.id} misses the failure`);
  assert.ok(
    awaited.every(({ began }) => began < failure.time),
    `${event.id} goes on after a failure`,
  );
  assert.not(firing.isReported, `the failure of ${event.id} is reported too`);
  seen("an awaited observer that fails");
}

function checkErrors({ errors, failure, started }) {
  const within = (error) => [error.cause, ...(error.issues ?? error.errors ?? [])].filter(Boolean);
  for (const error of closure(errors, within))
    assert.ok(error === failure?.error || error.code || error instanceof AggregateError, error.stack);
  assert.ok(failure || started < Infinity, `it does not start: ${errors[0]?.message}`);
}

/** Whether a singleton that wraps a store is warned of depends on what is around it, which the model leaves open. */
function checkWarnings({ model, makers, parts }, warnings, seen) {
  const hasOwnStore = model.stores.some(({ isScoped, isBorrowed }) => isScoped && !isBorrowed);
  const isListed = ({ name }, missed) =>
    warnings.some((warning) => new RegExp(`"${name}"[^.]* not get ${missed}`, "i").test(warning));
  for (const part of parts) {
    const reaching = makers.filter((maker) => model.singletonsReachedBy(maker).includes(part));
    for (const key of Object.keys(VALUES)) {
      const misses = part.values[key]?.hasProperty === false && reaching.some(({ args }) => args[key]);
      assert.is(isListed(part, `the maker's argument \\W?${key}`), misses, `the warning of ${part.name}.${key}`);
      seen("a warning of a named argument", misses);
    }
    if (part.isStore) continue;
    const missesArgument = reaching.some((maker) => model.takesArgument(part, maker));
    const asksByType = !!part.asks && !part.chosen && reaching.some((maker) => !model.takesArgument(part, maker));
    assert.is(isListed(part, "the maker's argument \\W?given"), missesArgument, `the warning of ${part.name}.store`);
    assert.is(isListed(part, "the scoped"), asksByType && hasOwnStore, `the warning of ${part.name}.store`);
    seen("a warning of an argument by type", missesArgument);
    seen("a warning of a scoped component", asksByType && hasOwnStore);
  }
}

/** Adds the cases that the run shows to the set `met`. */
export function checkRules(service, { position, notes, warnings }, met) {
  const seen = (name, ...condition) => condition.every(Boolean) && met.add(name);
  const history = new History(service, notes);
  checkErrors(history);
  if (position < 0) checkWarnings(service, warnings, seen);
  checkInjection(history, seen);
  checkDisposal(history, seen);
  for (const firing of history.firings.values()) {
    checkAudience(history, firing, seen);
    if (firing.isAwaited) checkAwaited(history, firing, seen);
  }
}
